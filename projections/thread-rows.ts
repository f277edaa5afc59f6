import { threadOf } from "../domain/threads/thread-of.ts";
import type { Node, NodeId } from "../domain/tree/node.ts";
import type { NodeRow } from "./node-rows.ts";
import type { CollectionDraft } from "./runner/view.ts";

const POSITION_DIGITS = 15;
const ROWS_AT_ONCE = 200;

export interface MessageRow extends NodeRow {
  /** For a live message, the key of its thread. */
  inThread?: string;
  /** Sorts messages by when they were written: that time, and then the position of their creation. */
  posted?: string;
}

export interface ThreadRow {
  /** `<board>/<thread>`: a message that is moved takes its thread's id to the other board. */
  readonly key: string;
  readonly board: NodeId;
  readonly thread: NodeId;
  readonly messages: number;
  readonly pinned: boolean;
  /** The position at which its newest live message was created. */
  readonly lastPost: number;
  readonly lastPostAt: string;
  /** Sorts pinned threads above the others, and then by the `posted` of their newest live message. */
  readonly rank: string;
}

/** What one event did to a message. */
export interface Transition {
  readonly old: MessageRow | undefined;
  readonly row: MessageRow;
}

export function threadKeyOf(board: NodeId | null, thread: NodeId): string {
  return `${board}/${thread}`;
}

/** An imported message's own date counts, unless it lies after the import and would hold its thread on top. */
export function writtenAt({
  properties: { date },
  createdAt,
}: Pick<Node, "properties" | "createdAt">): string {
  return typeof date === "string" && Date.parse(date) < Date.parse(createdAt) ? date : createdAt;
}

/** Sets a message row's own fields, after the event at `position`. */
export function placeInThread(row: MessageRow, position: number): void {
  row.inThread = row.status === "live" ? threadKeyOf(row.parent, threadOf(row)) : undefined;
  row.posted ??= writtenAt(row) + String(position).padStart(POSITION_DIGITS, "0");
}

export async function foldThreads(
  threads: CollectionDraft<ThreadRow>,
  messages: CollectionDraft<MessageRow>,
  transitions: readonly Transition[],
): Promise<void> {
  await threads.load(transitions.flatMap(({ old, row }) => [old?.inThread ?? [], row.inThread ?? []].flat()));
  const lostTheirNewest = new Set<string>();
  for (const { old, row } of transitions) {
    const left = old?.inThread && old.inThread !== row.inThread ? threads.get(old.inThread) : undefined;
    if (left?.messages === 1) threads.remove(left.key);
    else if (left) threads.put({ ...left, messages: left.messages - 1 });
    if (left && newestIn(left) === row.posted) lostTheirNewest.add(left.key);
    if (row.inThread)
      threads.put(withMessage(threads.get(row.inThread), row, old?.inThread !== row.inThread));
  }
  await findNewest(threads, messages, lostTheirNewest);
}

function withMessage(known: ThreadRow | undefined, row: MessageRow, joins: boolean): ThreadRow {
  const thread = threadOf(row);
  const pinned = thread === row.id ? row.properties.pinned === true : (known?.pinned ?? false);
  return {
    key: threadKeyOf(row.parent, thread),
    board: row.parent ?? "",
    thread,
    messages: (known?.messages ?? 0) + (joins ? 1 : 0),
    ...ranked(pinned, later(known && newestIn(known), row.posted)),
  };
}

async function findNewest(
  threads: CollectionDraft<ThreadRow>,
  messages: CollectionDraft<MessageRow>,
  keys: ReadonlySet<string>,
): Promise<void> {
  if (keys.size === 0) return;
  const inBatch = new Map<string, string>();
  for (const row of messages.written.values()) {
    if (row?.inThread) inBatch.set(row.inThread, later(inBatch.get(row.inThread), row.posted));
  }
  for (const key of keys) {
    const thread = threads.get(key);
    if (!thread) continue;
    const newest = later(inBatch.get(key), await newestUntouched(messages, key));
    threads.put({ ...thread, ...ranked(thread.pinned, newest) });
  }
}

/** The store still has the old state of the rows that this batch has written, so those are passed over. */
async function newestUntouched(
  messages: CollectionDraft<MessageRow>,
  inThread: string,
): Promise<string | undefined> {
  const query = { where: { inThread }, sort: "posted", descending: true };
  for (let below: string | undefined, limit = 2; ; limit = ROWS_AT_ONCE) {
    const found = await messages.findStored({ ...query, below, limit });
    const untouched = found.find(({ key }) => !messages.written.has(key));
    if (untouched || found.length < limit) return untouched?.posted;
    below = found.at(-1)?.posted;
  }
}

function ranked(
  pinned: boolean,
  posted: string,
): Pick<ThreadRow, "pinned" | "lastPost" | "lastPostAt" | "rank"> {
  return {
    pinned,
    lastPost: Number(posted.slice(-POSITION_DIGITS)),
    lastPostAt: posted.slice(0, -POSITION_DIGITS),
    rank: `${Number(pinned)}${posted}`,
  };
}

function newestIn({ rank }: ThreadRow): string {
  return rank.slice(1);
}

function later(a = "", b = ""): string {
  return a > b ? a : b;
}
