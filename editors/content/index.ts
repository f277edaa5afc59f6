import { defineEditor } from "../editor.ts";
import { checkContent } from "./check-change.ts";
import { contentIndex } from "./content-index.ts";
import { foldContent } from "./fold.ts";
import { listReferences } from "./list-references.ts";
import { CONTENT_APP, CONTENT_KIND } from "./model/properties.ts";
import { importContent } from "./nodes/import-content.ts";
import { setBinary } from "./nodes/set-binary.ts";
import { settle } from "./nodes/settle.ts";
import { renderContent } from "./render-content.ts";
import { GENERAL_PAGE, typePages, varieties } from "./sheets.ts";
import { autoCreate } from "./types/auto-create.ts";
import { defineNodeType } from "./types/define-node-type.ts";
import { TYPE_EVENTS } from "./types/events.ts";
import { removeNodeType } from "./types/remove-node-type.ts";

export const content = defineEditor({
  appId: CONTENT_APP,
  service: "Content repository",
  dataSets: [{ id: 1, name: "Content" }],
  organisation: "tree",
  view: "content",
  kinds: [
    {
      name: CONTENT_KIND,
      label: "Content node",
      icon: "box",
      defaultName: "New content node",
      shape: "folder",
      parents: ["folder", CONTENT_KIND],
      naming: "repeatable",
      opensView: true,
      pages: [GENERAL_PAGE],
      // The properties are the content itself, so they are for those who may open the node.
      otherProperties: { schema: {}, read: "observer" },
      morePages: typePages,
      varieties,
      settle,
      render: renderContent,
    },
  ],
  commands: [defineNodeType, removeNodeType, setBinary, importContent],
  events: TYPE_EVENTS,
  fold: foldContent,
  followUp: autoCreate,
  checkChange: checkContent,
  projections: [contentIndex],
  queries: { references: listReferences },
});
