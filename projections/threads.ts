import { isInConversation } from "../domain/tree/capabilities.ts";
import type { Node, NodeId } from "../domain/tree/node.ts";
import { asNodes, maySeeRow, nodesById } from "./catalog.ts";
import { type Paging, pageOf } from "./reading/paging.ts";
import type { Reading } from "./reading/reading.ts";
import type { List, MessageResource, NodeResource, ThreadResource } from "./resources.ts";
import type { RowReader } from "./runner/view-store.ts";

import type { MessageRow, ThreadRow } from "./thread-rows.ts";
import { threadKeyOf } from "./thread-rows.ts";

function messagesIn(
  reading: Reading,
  rows: RowReader,
  inThread: string,
  paging: Paging,
): Promise<List<MessageRow>> {
  return pageOf<MessageRow>(rows, "nodes", { where: { inThread }, sortType: "number" }, paging, (found) =>
    found.filter((row) => maySeeRow(reading, row)),
  );
}

/** Pinned threads first, then the one whose newest live message is the latest. */
export async function listThreads(
  reading: Reading,
  board: Node,
  paging: Paging,
): Promise<List<ThreadResource>> {
  const firsts = new Map<string, NodeId>();
  const query = { where: { board: board.id }, sort: "rank", sortType: "string", descending: true } as const;
  const { items, next } = await reading.view("boards", (rows) =>
    pageOf<ThreadRow>(rows, "threads", query, paging, async (found) => {
      for (const { key, thread } of found) {
        const opener = reading.site.nodes.get(thread);
        const isThere = opener?.parent === board.id && maySeeRow(reading, opener);
        const first = isThere ? opener : (await messagesIn(reading, rows, key, { limit: 1 })).items[0];
        if (first) firsts.set(key, first.id);
      }
      return found.filter(({ key }) => firsts.has(key));
    }),
  );

  const nodes = await nodesById(
    reading,
    items.map(({ key }) => firsts.get(key) ?? ""),
  );
  const threads = items.flatMap(({ thread: id, messages, pinned, lastPostAt }, index) => {
    const first = nodes[index];
    const closed = reading.site.nodes.get(id)?.properties.closed === true;
    return first ? [{ id, first, messages, pinned, closed, lastPostAt }] : [];
  });
  return { items: threads, next };
}

/** Oldest first, with their texts. */
export async function listMessages(
  reading: Reading,
  board: Node,
  thread: NodeId,
  paging: Paging,
): Promise<List<MessageResource>> {
  const page = await reading.view("boards", (rows) =>
    messagesIn(reading, rows, threadKeyOf(board.id, thread), paging),
  );
  const { items, next } = await asNodes(reading, page);
  const bodies = await reading.vault.texts(items.flatMap(({ content }) => content?.body?.id ?? []));
  return {
    items: items.map((node) => ({ ...node, body: bodies.get(node.content?.body?.id ?? "") ?? null })),
    next,
  };
}

/** A board's newest messages by the time that they were written, replies among them. */
export async function latestMessages(
  reading: Reading,
  board: NodeId,
  limit: number,
): Promise<NodeResource[]> {
  const query = { where: { parent: board }, sort: "posted", sortType: "string", descending: true } as const;
  const latest = await reading.view("boards", (rows) =>
    pageOf<MessageRow>(rows, "nodes", query, { limit }, (found) =>
      found.filter((row) => maySeeRow(reading, row)),
    ),
  );
  return [...(await asNodes(reading, latest)).items];
}

/** For those of the nodes that began a thread: when its newest live message was written. */
export async function lastPostTimes(reading: Reading, nodes: readonly Node[]): Promise<Map<NodeId, string>> {
  const keys = nodes.flatMap((node) =>
    isInConversation(node) && node.parent ? threadKeyOf(node.parent, node.id) : [],
  );
  const threads =
    keys.length > 0 ? await reading.view("boards", (rows) => rows.get<ThreadRow>("threads", keys)) : [];
  return new Map(threads.map(({ thread, lastPostAt }) => [thread, lastPostAt]));
}
