// A thread's live messages are in the order of their entry numbers, so a place in one is a count of rows.

import type { Thread } from "../../domain/threads/thread.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { maySeeRow } from "../catalog.ts";
import type { Scan } from "../reading/paging.ts";
import { scan } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import { rowsOf } from "../reading/reading.ts";
import type { MessageRow } from "./rows.ts";
import { threadKeyOf } from "./rows.ts";

function queryOf({ board, id }: Thread): Scan {
  return { where: { inThread: threadKeyOf(board, id) } };
}

/** The ids of `limit` messages, after passing over `skip`, but for any that the caller may not see. */
export async function messagesAt(
  reading: Reading,
  thread: Thread,
  skip: number,
  limit: number,
): Promise<NodeId[]> {
  const rows = await reading.view("boards", (view) =>
    view.find<MessageRow>("messages", { ...queryOf(thread), skip, limit }),
  );
  return rows.filter((row) => maySeeRow(reading, row)).map(({ id }) => id);
}

/** How many of a thread's messages come before an entry number. */
export async function countBefore(reading: Reading, thread: Thread, entry: number): Promise<number> {
  let count = 0;

  for await (const run of scan(rowsOf(reading, "boards"), "messages", { ...queryOf(thread), below: entry }))
    count += run.length;
  return count;
}

/** The messages after an entry number, newest first. */
export async function* messagesAfter(
  reading: Reading,
  thread: Thread,
  entry: number,
): AsyncGenerator<NodeId[]> {
  for await (const run of scan<MessageRow>(
    rowsOf(reading, "boards"),
    "messages",
    { ...queryOf(thread), above: entry, descending: true },
    50,
  )) {
    yield run.map(({ id }) => id);
  }
}
