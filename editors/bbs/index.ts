import { Type } from "typebox";
import { BBS } from "../../projections/boards/boards.ts";
import { catalogPages } from "../catalog-pages.ts";
import { defineEditor, type KindManifest } from "../editor.ts";
import { setAttachments } from "./attachments.ts";
import { checkMessageEvent } from "./check-event.ts";
import { importMessage } from "./import-message.ts";
import { message } from "./message.ts";
import { postMessage } from "./post-message.ts";
import { renderBoard } from "./render-board.ts";

const board: KindManifest = {
  name: "board",
  label: "Board",
  icon: "messages-square",
  defaultName: "New board",
  shape: "folder",
  parents: ["folder", "board"],
  opensView: true,
  render: renderBoard,
  pages: catalogPages({
    general: {
      readOnly: {
        schema: Type.Boolean({ title: "Announcements only", description: "Only hosts may post." }),
      },
    },
  }),
};

export const bbs = defineEditor({
  appId: BBS,
  service: "BBS",
  dataSets: [
    { id: 1, name: "Public" },
    { id: 2, name: "Friends and family", private: true },
  ],
  organisation: "tree",
  view: "bbs",
  kinds: [board, message],
  commands: [postMessage, setAttachments, importMessage],
  checkEvent: checkMessageEvent,
});
