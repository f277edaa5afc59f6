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
import { allReadUpTo, markOf, marksIn, type ReadMarks, type StoredMarks, withMark } from "./mark-list.ts";

const READ_MARKS = "read-marks";
/** Of a thread that was never opened, no more posts than this are looked at. */
const MOST_COUNTED = 200;

export interface Unread {
  readonly count: number;
  /** Every post up to this one has been read. */
  readonly after: number;
}

export async function readMarksOf({ vault, caller }: Reading): Promise<ReadMarks | undefined> {
  return caller.account === null ? undefined : marksIn(await vault.records.get(READ_MARKS, caller.account));
}

/** A mark never moves back. `justRead` spares a second look at the record, if that is still so. */
export async function markRead(
  desk: Desk,
  owner: AccountId,
  thread: NodeId,
  upTo: number,
  justRead?: ReadMarks,
): Promise<void> {
  const moved = (stored: StoredMarks | undefined): ReadMarks | undefined => {
    const marks = marksIn(stored);
    return markOf(marks, thread) < upTo ? withMark(marks, thread, upTo) : undefined;
  };
  await updateOwned<StoredMarks>(desk, { shelf: READ_MARKS, key: owner, owner }, moved, justRead);
}

export async function markAllRead(desk: Desk, owner: AccountId): Promise<void> {
  const floor = desk.replica.site.counters.get("entry") ?? 0;
  await updateOwned<StoredMarks>(desk, { shelf: READ_MARKS, key: owner, owner }, () => allReadUpTo(floor));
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
