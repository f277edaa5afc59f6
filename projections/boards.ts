import { isInConversation } from "../domain/tree/capabilities.ts";
import { appIdOf, type Node, type NodeId } from "../domain/tree/node.ts";
import { asNodes, maySeeRow, nodesById } from "./catalog.ts";
import { foldNodes, isLoggedNodeEvent, type LoggedNodeEvent, type NodeRow } from "./node-rows.ts";
import { type Paging, pageOf } from "./reading/paging.ts";
import type { Reading } from "./reading/reading.ts";
import type { List, MessageResource, NodeResource, ThreadResource } from "./resources.ts";
import type { CollectionDraft, View } from "./runner/view.ts";
import type { RowReader } from "./runner/view-store.ts";

export const BBS = 2;

interface BbsRow extends NodeRow {
  /** For a board at the top of a BBS tree, its key again. */
  top?: number;
  /** For a live message, the key of its thread. */
  inThread?: string;
}

interface ThreadRow {
  /** `<board>/<thread>`: a message that is moved takes its thread's id to the other board. */
  readonly key: string;
  readonly board: NodeId;
  readonly thread: NodeId;
  readonly messages: number;
  readonly pinned: boolean;
  readonly lastPost: number;
  readonly lastPostAt: string;
  /** Sorts pinned threads above the others, and then by the last post. */
  readonly rank: string;
}

interface Transition {
  readonly logged: LoggedNodeEvent;
  readonly old: BbsRow | undefined;
  readonly row: BbsRow;
}

/** The BBS trees: boards and messages, with the messages gathered into threads. */
export const boards: View = {
  name: "boards",
  version: 1,
  collections: {
    nodes: { key: "number", indexes: [["parent", "order"], ["top"], ["inThread", "key"]] },
    threads: { key: "string", indexes: [["board", "rank"]] },
  },

  async project(rows, events) {
    const mine = events.filter(isLoggedNodeEvent).filter(({ event }) => appIdOf(event.node) === BBS);
    const transitions: Transition[] = [];
    await foldNodes(rows.collection<BbsRow>("nodes"), mine, (row, logged, old) => {
      const isMessage = isInConversation(row);
      row.top = !isMessage && appIdOf(row.parent ?? "") !== BBS ? row.key : undefined;
      row.inThread = isMessage && row.status === "live" ? `${row.parent}/${threadOf(row)}` : undefined;
      if (isMessage) transitions.push({ logged, old, row });
      return row;
    });

    const threads = rows.collection<ThreadRow>("threads");
    await threads.load(
      transitions.flatMap(({ old, row }) => [old?.inThread ?? [], row.inThread ?? []].flat()),
    );
    for (const transition of transitions) foldThread(threads, transition);
  },
};

/** The id of the message that began a message's thread. */
export function threadOf(message: Pick<Node, "id" | "properties">): NodeId {
  const { thread } = message.properties;
  return typeof thread === "string" ? thread : message.id;
}

function foldThread(threads: CollectionDraft<ThreadRow>, { logged, old, row }: Transition): void {
  const left = old?.inThread && old.inThread !== row.inThread ? threads.get(old.inThread) : undefined;
  if (left?.messages === 1) threads.remove(left.key);
  else if (left) threads.put({ ...left, messages: left.messages - 1 });
  if (!row.inThread) return;

  const known = threads.get(row.inThread);
  const joins = old?.inThread !== row.inThread;
  const thread = threadOf(row);
  const pinned = thread === row.id ? row.properties.pinned === true : (known?.pinned ?? false);
  const isNewest = !known || logged.event.type === "NodeCreated";
  const lastPost = isNewest ? logged.position : known.lastPost;
  const { date } = row.properties;
  threads.put({
    key: row.inThread,
    board: row.parent ?? "",
    thread,
    messages: (known?.messages ?? 0) + (joins ? 1 : 0),
    pinned,
    lastPost,
    lastPostAt: isNewest ? (typeof date === "string" ? date : row.createdAt) : known.lastPostAt,
    rank: `${Number(pinned)}${String(lastPost).padStart(15, "0")}`,
  });
}

export async function listTopBoards(reading: Reading, paging: Paging): Promise<List<NodeResource>> {
  const page = await reading.view("boards", (rows) =>
    pageOf<BbsRow>(rows, "nodes", { sort: "top", sortType: "number" }, paging, (found) =>
      found.filter((row) => maySeeRow(reading, row)),
    ),
  );
  return asNodes(reading, page);
}

function messagesIn(
  reading: Reading,
  rows: RowReader,
  inThread: string,
  paging: Paging,
): Promise<List<BbsRow>> {
  return pageOf<BbsRow>(rows, "nodes", { where: { inThread }, sortType: "number" }, paging, (found) =>
    found.filter((row) => maySeeRow(reading, row)),
  );
}

/** Pinned threads first, then the one with the latest post. */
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
    messagesIn(reading, rows, `${board.id}/${thread}`, paging),
  );
  const { items, next } = await asNodes(reading, page);
  const bodies = await reading.vault.texts(items.flatMap(({ content }) => content?.body?.id ?? []));
  return {
    items: items.map((node) => ({ ...node, body: bodies.get(node.content?.body?.id ?? "") ?? null })),
    next,
  };
}
