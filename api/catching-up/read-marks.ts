import type { AccountId } from "../../domain/accounts.ts";
import { accountThatWrote } from "../../domain/people/whose-words.ts";
import type { Thread } from "../../domain/threads/thread.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { entryOf } from "../../domain/tree/node.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import { messagesAfter } from "../../projections/boards/thread-pages.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { ThreadResource } from "../../projections/resources.ts";
import type { Desk } from "../desk.ts";
import { updateOwned } from "../update-owned.ts";

export const READ_MARKS = "read-marks";
const VERSION = 1;
/** Past this, the oldest marks give way to `floor`, so a member's record stays small however much they read. */
const MOST_MARKS = 1000;
/** Of a thread that was never opened, no more posts than this are looked at. */
const MOST_COUNTED = 200;

/** How far a member has read, in entry numbers. It is a record in the vault, and no part of history. */
export interface ReadMarks {
  readonly v: number;
  /** Every post up to this one counts as read. */
  readonly floor: number;
  /** By thread: the last post read. */
  readonly threads: Readonly<Record<NodeId, number>>;
}

export interface Unread {
  readonly count: number;
  /** Every post up to this one has been read. */
  readonly after: number;
}

const NO_MARKS: ReadMarks = { v: VERSION, floor: 0, threads: {} };

export async function readMarksOf({ vault, caller }: Reading): Promise<ReadMarks | undefined> {
  return caller.account === null
    ? undefined
    : ((await vault.records.get<ReadMarks>(READ_MARKS, caller.account)) ?? NO_MARKS);
}

export function markOf({ floor, threads }: ReadMarks, thread: NodeId): number {
  return Math.max(floor, threads[thread] ?? 0);
}

/** A mark never moves back. */
export async function markRead(
  desk: Desk,
  owner: AccountId,
  thread: NodeId,
  upTo: number,
  justRead?: ReadMarks,
): Promise<void> {
  await updateOwned<ReadMarks>(
    desk,
    { shelf: READ_MARKS, key: owner, owner },
    (marks = NO_MARKS) => {
      if (markOf(marks, thread) >= upTo) return undefined;
      const threads = { ...marks.threads, [thread]: upTo };
      if (Object.keys(threads).length <= MOST_MARKS) return { ...marks, threads };
      const floor = Math.min(...Object.values(threads));
      return {
        v: VERSION,
        floor,
        threads: Object.fromEntries(Object.entries(threads).filter(([, mark]) => mark > floor)),
      };
    },
    justRead === NO_MARKS ? undefined : justRead,
  );
}

export async function markAllRead(desk: Desk, owner: AccountId): Promise<void> {
  const floor = desk.replica.site.counters.get("entry") ?? 0;
  await updateOwned<ReadMarks>(desk, { shelf: READ_MARKS, key: owner, owner }, () => ({
    ...NO_MARKS,
    floor,
  }));
}

/** Whoever has posted in a thread has read it that far. */
export async function unreadIn(
  reading: Reading,
  marks: ReadMarks | undefined,
  thread: Thread & Pick<ThreadResource, "lastPost" | "messages">,
): Promise<Unread> {
  const { site, caller } = reading;
  const isOwn = (id: NodeId): boolean =>
    nodesOf(site, [id]).some((post) => accountThatWrote(site, post) === caller.account);
  const after = marks ? markOf(marks, thread.id) : Number.POSITIVE_INFINITY;
  const last = entryOf(thread.lastPost);
  if (last <= after || isOwn(thread.lastPost)) return { count: 0, after: last };
  if (thread.messages === 1) return { count: 1, after };

  let count = 0;
  for await (const run of messagesAfter(reading, thread, after)) {
    const own = run.find(isOwn);
    if (own) return { count: count + run.indexOf(own), after: entryOf(own) };
    count += run.length;
    if (count >= MOST_COUNTED && after < entryOf(thread.id)) return { count: thread.messages, after };
  }
  return { count, after };
}
