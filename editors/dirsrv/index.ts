import { catalogPages } from "../catalog-pages.ts";
import { defineEditor } from "../editor.ts";
import { renderFolder } from "./render-folder.ts";

export const dirsrv = defineEditor({
  appId: 1,
  service: "Catalog",
  dataSets: [{ id: 1, name: "Catalog" }],
  organisation: "catalog",
  kinds: [
    {
      name: "folder",
      label: "Folder",
      icon: "folder",
      defaultName: "New folder",
      shape: "folder",
      parents: ["folder"],
      pages: catalogPages(),
      render: renderFolder,
    },
    {
      name: "link",
      label: "Link",
      icon: "link",
      defaultName: "New link",
      shape: "leaf",
      parents: ["folder", "board"],
      madeBy: "LinkNode",
      pages: catalogPages(),
    },
  ],
});
