import { catalogPages } from "../catalog-pages.ts";
import { defineEditor } from "../editor.ts";

export const root = defineEditor({
  appId: 3,
  service: "Root",
  dataSets: [{ id: 1, name: "Root" }],
  organisation: "catalog",
  kinds: [
    {
      name: "root",
      label: "Site",
      icon: "globe",
      defaultName: "Site",
      shape: "folder",
      parents: [],
      madeBy: "the founding of the site",
      pages: catalogPages(),
    },
  ],
});
