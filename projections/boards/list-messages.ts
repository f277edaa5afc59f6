import { holds } from "../../domain/rights/access.ts";
import { hasMessage, isLive, type Thread, threadAround } from "../../domain/threads/thread.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { entryOf, type NodeId } from "../../domain/tree/node.ts";
import { isAlive } from "../../domain/tree/walk.ts";
import { asNodes, maySeeRow } from "../catalog.ts";
import { cursorAt, type Paging, pageOf } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import type { List, MessageResource, NodeResource } from "../resources.ts";
import { type MessageRow, threadKeyOf } from "./rows.ts";

/** Where a message's thread is now, if the caller may read it. The message itself may be gone. */
export function threadWith(reading: Reading, message: NodeId): Thread | undefined {
  const { site } = reading;
  const node = site.nodes.get(message);
  const thread = node && isInConversation(node) ? threadAround(node) : undefined;
  const board = thread && site.nodes.get(thread.board);
  const isOpen = board && isAlive(site, board) && holds(reading, "observer", board);
  return isOpen && hasMessage(site, thread, isLive) ? thread : undefined;
}

/** The paging that begins at a message, unless a cursor says where to go on. */
export function pagingFrom(paging: Paging, message: NodeId | undefined): Paging {
  return message === undefined
    ? paging
    : { ...paging, cursor: paging.cursor ?? cursorAt(entryOf(message) - 1) };
}

export function messageRowsIn(
  reading: Reading,
  { board, id }: Thread,
  paging: Paging,
): Promise<List<MessageRow>> {
  const query = { where: { inThread: threadKeyOf(board, id) }, sortType: "number" } as const;
  return reading.view("boards", (rows) =>
    pageOf<MessageRow>(rows, "messages", query, paging, (found) =>
      found.filter((row) => maySeeRow(reading, row)),
    ),
  );
}

/** Oldest first, with their texts. */
export async function listMessages(
  reading: Reading,
  thread: Thread,
  paging: Paging,
): Promise<List<MessageResource>> {
  const { items, next } = await asNodes(reading, await messageRowsIn(reading, thread, paging));
  return { items: await withBodies(reading, items), next };
}

export async function withBodies(
  { vault }: Reading,
  messages: readonly NodeResource[],
): Promise<MessageResource[]> {
  const bodies = await vault.texts(messages.flatMap(({ content }) => content?.body?.id ?? []));
  return messages.map((node) =>
    Object.assign({}, node, { body: bodies.get(node.content?.body?.id ?? "") ?? null }),
  );
}

/** A board's newest messages by the time that they were written, replies among them. */
export async function latestMessages(
  reading: Reading,
  board: NodeId,
  limit: number,
): Promise<NodeResource[]> {
  const query = {
    where: { onBoard: entryOf(board) },
    sort: "posted",
    sortType: "string",
    descending: true,
  } as const;
  const latest = await reading.view("boards", (rows) =>
    pageOf<MessageRow>(rows, "messages", query, { limit }, (found) =>
      found.filter((row) => maySeeRow(reading, row)),
    ),
  );
  return [...(await asNodes(reading, latest)).items];
}
