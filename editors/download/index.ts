import { Type } from "typebox";
import { catalogPages } from "../catalog-pages.ts";
import { defineEditor } from "../editor.ts";
import { renderDownload } from "./render-download.ts";

export const download = defineEditor({
  appId: 7,
  service: "Downloads",
  dataSets: [{ id: 1, name: "Downloads" }],
  organisation: "catalog",
  view: "download",
  kinds: [
    {
      name: "download",
      label: "Download",
      icon: "file-down",
      defaultName: "New download",
      shape: "leaf",
      parents: ["folder"],
      body: { type: "file" },
      opensView: true,
      render: renderDownload,
      pages: catalogPages({
        general: {
          release: { schema: Type.String({ title: "Release", description: "Such as 2.1.", maxLength: 64 }) },
        },
      }),
    },
  ],
});
