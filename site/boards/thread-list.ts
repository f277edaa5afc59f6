import type { LatestThread } from "../../api/catching-up/latest.ts";
import { subjectOf } from "../../editors/bbs/byline.ts";
import type { ThreadRowSetting } from "../../editors/bbs/render-thread-row.ts";
import { renderThreadRow } from "../../editors/bbs/render-thread-row.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { FIRST_UNREAD, withQuery } from "../addresses.ts";
import { contextOf } from "../render-node.ts";
import type { Visit } from "../visit.ts";

export function unreadOf({ id, unread }: LatestThread): ThreadRowSetting["unread"] {
  return unread > 0 ? { count: unread, url: withQuery(FIRST_UNREAD, { thread: id }) } : undefined;
}

/** Threads of several boards. */
export function threadList(visit: Visit, threads: readonly LatestThread[]): Html {
  const context = contextOf(visit, { paging: { limit: threads.length } });
  const boardOf = ({ board }: LatestThread): string =>
    subjectOf(visit.reading.site.nodes.get(board) ?? { name: "" });
  return html`<ol class="threads">${threads.map((thread) => renderThreadRow(thread, context, { unread: unreadOf(thread), board: boardOf(thread) }))}</ol>`;
}
