import { catalogPages } from "../catalog-pages.ts";
import { defineEditor } from "../editor.ts";
import { importPage } from "./import-page.ts";
import { renderPage } from "./render-page.ts";

export const page = defineEditor({
  appId: 6,
  service: "Media viewer",
  dataSets: [{ id: 1, name: "Pages" }],
  organisation: "catalog",
  view: "page",
  kinds: [
    {
      name: "page",
      label: "Page",
      icon: "file-text",
      defaultName: "New page",
      shape: "leaf",
      parents: ["folder", "page"],
      body: { type: "text", mediaType: "text/markdown" },
      opensView: true,
      render: renderPage,
      pages: catalogPages(),
    },
  ],
  commands: [importPage],
});
