import { entryOf } from "../../domain/tree/node.ts";
import type { CollectionDraft } from "../runner/view.ts";
import type { Transition } from "./fold-messages.ts";
import { type MessageRow, sortable, type ThreadRow, threadKeyOf } from "./rows.ts";

const ROWS_AT_ONCE = 200;

type Newest = Pick<MessageRow, "id" | "posted">;

/** A thread that a batch has touched. */
interface Touched extends Pick<ThreadRow, "board" | "thread"> {
  /** By how much its number of live messages has changed. */
  growth: number;
}

/** Works out anew each thread that the batch has touched, from its old row and the messages' new ones. */
export async function foldThreads(
  threads: CollectionDraft<ThreadRow>,
  messages: CollectionDraft<MessageRow>,
  transitions: readonly Transition[],
): Promise<void> {
  const touched = new Map<string, Touched>();
  const count = ({ id, board, thread = id, inThread }: MessageRow, step: number): void => {
    const key = inThread ?? threadKeyOf(board, thread);
    const known = touched.get(key) ?? { board, thread, growth: 0 };
    if (inThread) known.growth += step;
    touched.set(key, known);
  };
  for (const { old, row } of transitions) {
    if (old) count(old, -1);
    count(row, 1);
  }
  const newestWritten = new Map<string, Newest | undefined>();
  for (const row of messages.written.values()) {
    if (row?.inThread) newestWritten.set(row.inThread, newer(newestWritten.get(row.inThread), row));
  }
  await Promise.all([
    threads.load(touched.keys()),
    messages.load(Array.from(touched.values(), ({ thread }) => entryOf(thread))),
  ]);

  for (const [key, { board, thread, growth }] of touched) {
    const old = threads.get(key);
    const size = (old?.messages ?? 0) + growth;
    const newest = size > 0 && newer(newestWritten.get(key), old && (await newestUntouched(messages, old)));
    if (!newest) {
      if (old) threads.remove(key);
      continue;
    }
    const opener = messages.get(entryOf(thread));
    const pinned = opener?.pinned === true && opener.board === board && opener.thread === undefined;
    threads.put({
      key,
      board,
      thread,
      messages: size,
      pinned,
      last: newest.id,
      rank: `${Number(pinned)}${newest.posted}`,
      latest: newest.posted,
      size: sortable(size) + sortable(entryOf(thread)),
    });
  }
}

/** The store still has the old state of the rows that this batch has written, so those are passed over. */
async function newestUntouched(
  messages: CollectionDraft<MessageRow>,
  old: ThreadRow,
): Promise<Newest | undefined> {
  if (!messages.written.has(entryOf(old.last))) return { id: old.last, posted: old.rank.slice(1) };
  const query = { where: { inThread: old.key }, sort: "posted", descending: true };
  for (let below: string | undefined, limit = 2; ; limit = ROWS_AT_ONCE) {
    const found = await messages.findStored({ ...query, below, limit });
    const untouched = found.find(({ key }) => !messages.written.has(key));
    if (untouched || found.length < limit) return untouched;
    below = found.at(-1)?.posted;
  }
}

function newer(a: Newest | undefined, b: Newest | undefined): Newest | undefined {
  return a && (!b || a.posted > b.posted) ? a : b;
}
