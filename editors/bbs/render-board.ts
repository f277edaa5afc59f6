import { latestMessages } from "../../projections/boards/list-messages.ts";
import { listThreads } from "../../projections/boards/list-threads.ts";
import { threadAsNode } from "../../projections/boards/present-threads.ts";
import { writtenAt } from "../../projections/boards/rows.ts";
import { listChildren } from "../../projections/catalog.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { NodeResource, ThreadResource } from "../../projections/resources.ts";
import { partsOf } from "../rendering/children.ts";
import { counted, nothingYet, time } from "../rendering/fragments.ts";
import { type Html, html } from "../rendering/html.ts";
import type { FeedEntry, RenderContext, Renderer, Rendering } from "../rendering/renderer.ts";
import { bylineOf, messageText, subjectOf } from "./render-message.ts";

/** A board has two listings. This opens the cursors of the one of boards, which no other can begin with. */
const BOARDS = "boards.";
const NONE = { items: [], next: null };

export const renderBoard: Renderer = async (board, context) => {
  const isOfBoards = context.paging.cursor?.startsWith(BOARDS);
  const { body, next, data } = await (isOfBoards ? renderMoreBoards : renderThreads)(board, context);
  return {
    body,
    next,
    data: { "@type": "CollectionPage", ...data },
    feed: () => feedOf(board, context),
  };
};

/** The first part has the boards within this one above it. */
async function renderThreads(board: NodeResource, context: RenderContext): Promise<Rendering> {
  const { reading, paging, embedded } = context;
  const node = openNode(reading, board.id);
  const threads = await listThreads(reading, node, paging);
  const showsBoards = paging.cursor === undefined && !(embedded && threads.items.length > 0);
  const boards = showsBoards ? await listChildren(reading, node, paging, { branches: true }) : NONE;
  const moreBoards = boards.next && context.urlOf(board, { cursor: BOARDS + boards.next });
  const rows = threads.items.map((thread) => renderThread(thread, context));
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

function renderThread(thread: ThreadResource, { urlOf, reading }: RenderContext): Html {
  const { messages, pinned, closed, lastPostAt } = thread;
  const first = threadAsNode(reading, thread);
  const url = urlOf(first);
  return html`<li property="hasPart" typeof="DiscussionForumPosting" resource="${url}">
    <div>
      <a href="${url}"><span property="name">${subjectOf(first)}</span></a>
      ${pinned && html`<span class="tag">Pinned</span>`} ${closed && html`<span class="tag">Closed</span>`}
      <small>${bylineOf(first).author} · last post ${time(lastPostAt)}</small>
    </div>
    <small>${counted(messages - 1, "reply", "replies")}</small>
  </li>`;
}

/** Replies too, so that a feed's reader follows the whole board. */
async function feedOf(board: NodeResource, { reading, paging }: RenderContext): Promise<FeedEntry[]> {
  const items = await latestMessages(reading, board.id, paging.limit);
  const texts = await reading.vault.texts(items.flatMap(({ content }) => content?.body?.id ?? []));
  return items.map((node) => ({
    node,
    ...bylineOf(node),
    updated: node.version === 1 ? writtenAt(node) : node.updatedAt,
    body: html`<pre>${messageText(texts.get(node.content?.body?.id ?? ""))}</pre>`,
  }));
}
