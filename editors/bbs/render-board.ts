import { MARKDOWN } from "../../commands/checks/body.ts";
import { latestMessages, withBodies } from "../../projections/boards/list-messages.ts";
import { listThreads } from "../../projections/boards/list-threads.ts";
import { threadAsNode } from "../../projections/boards/present-threads.ts";
import { listChildren } from "../../projections/catalog.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource, ThreadResource } from "../../projections/resources.ts";
import { partsOf } from "../rendering/children.ts";
import { linkedText, nothingYet } from "../rendering/fragments.ts";
import { type Html, html } from "../rendering/html.ts";
import type { FeedEntry, RenderContext, Rendering } from "../rendering/renderer.ts";
import { asShown, bylineOf } from "./byline.ts";
import { messageText } from "./message-text.ts";
import { renderThreadRow } from "./render-thread-row.ts";

/** A board lists both its threads and the boards within it. A cursor that starts with this is for the boards. */
const BOARDS = "boards.";
const NONE = { items: [], next: null };

/** Renders a list of threads. The site passes its own, which also shows what the reader has not read. */
export type ThreadRows = (threads: readonly ThreadResource[], context: RenderContext) => Promise<Html[]>;

const plainRows: ThreadRows = async (threads, context) =>
  threads.map((thread) => renderThreadRow(thread, context));

export const renderBoard = async (
  board: NodeResource,
  context: RenderContext,
  rowsOf = plainRows,
): Promise<Rendering> => {
  const isOfBoards = context.paging.cursor?.startsWith(BOARDS);
  const { body, next, data } = await (isOfBoards
    ? renderMoreBoards(board, context)
    : renderThreads(board, context, rowsOf));
  return {
    body,
    next,
    data: { "@type": "CollectionPage", ...data },
    feed: () => feedOf(board, context),
  };
};

/** On the first page, the boards within this one stand above the threads. */
async function renderThreads(
  board: NodeResource,
  context: RenderContext,
  rowsOf: ThreadRows,
): Promise<Rendering> {
  const { reading, paging, embedded } = context;
  const node = openNode(reading, board.id);
  const threads = await listThreads(reading, node, paging);
  const showsBoards = paging.cursor === undefined && !(embedded && threads.items.length > 0);
  const boards = showsBoards ? await listChildren(reading, node, paging, { branches: true }) : NONE;
  const moreBoards = boards.next && context.urlOf(board, { cursor: BOARDS + boards.next });
  const rows = await rowsOf(threads.items, context);
  return {
    body: html`${context.list(boards.items)}
      ${moreBoards && html`<p class="pager"><a href="${moreBoards}">More boards</a></p>`}
      ${rows.length > 0 && html`<ol class="threads">${rows}</ol>`}
      ${rows.length + boards.items.length === 0 && nothingYet("Nobody has posted here yet.")}`,
    next: threads.next,
    data: {
      hasPart: partsOf(
        [...boards.items, ...threads.items.map((thread) => threadAsNode(reading, thread))],
        context,
      ),
    },
  };
}

async function renderMoreBoards(board: NodeResource, context: RenderContext): Promise<Rendering> {
  const { reading, paging } = context;
  const rest = { ...paging, cursor: paging.cursor?.slice(BOARDS.length) };
  const { items, next } = await listChildren(reading, openNode(reading, board.id), rest, { branches: true });
  return {
    body: context.list(items),
    next: next && BOARDS + next,
    data: { hasPart: partsOf(items, context) },
  };
}

/** Replies too, so that a feed's reader follows the whole board. */
async function feedOf(board: NodeResource, context: RenderContext): Promise<FeedEntry[]> {
  const { reading, paging } = context;
  const messages = await withBodies(reading, await latestMessages(reading, board.id, paging.limit));
  return Promise.all(
    messages.map(async (node) => {
      const { author, published } = bylineOf(reading, node);
      const { html: text } = await messageText(node, context);
      return {
        node,
        author: author.name,
        published,
        updated: node.version === 1 ? published : node.updatedAt,
        body:
          node.content?.body?.mediaType === MARKDOWN
            ? text
            : html`<pre>${linkedText(asShown(reading, node, node.body ?? ""))}</pre>`,
      };
    }),
  );
}
