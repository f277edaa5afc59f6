import { withUnread } from "../../api/catching-up/latest.ts";
import type { ThreadRows } from "../../editors/bbs/render-board.ts";
import { renderBoard } from "../../editors/bbs/render-board.ts";
import { renderThreadRow } from "../../editors/bbs/render-thread-row.ts";
import { html } from "../../editors/rendering/html.ts";
import { openNode } from "../../projections/reading/reading.ts";
import { NEW_POST, withQuery } from "../addresses.ts";
import { followButton } from "../catching-up/follow-page.ts";
import { icon } from "../pages/icons.ts";
import type { OwnPage } from "../pages/own-page.ts";
import { barToPosting } from "./bar-to-posting.ts";
import { unreadOf } from "./thread-list.ts";

export const boardPage: OwnPage = async (visit, board, context) => {
  const { reading } = visit;
  const rowsOf: ThreadRows = async (threads) =>
    (await withUnread(reading, threads)).map((thread) =>
      renderThreadRow(thread, context, { unread: unreadOf(thread) }),
    );
  const [rendering, follow] = await Promise.all([
    renderBoard(board, context, rowsOf),
    followButton(visit, board.id, "Follow"),
  ]);
  const bar = barToPosting(visit, openNode(reading, board.id), "start a thread");
  const start =
    bar ??
    html`<a class="button" href="${withQuery(NEW_POST, { board: board.id })}">${icon("plus")}New thread</a>`;
  return { ...rendering, body: html`<div class="actions">${start}${follow}</div>${rendering.body}` };
};
