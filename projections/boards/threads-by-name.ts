import { invalid, Refused, refuse } from "../../domain/refusal.ts";
import { openerOf } from "../../domain/threads/thread.ts";
import type { Node } from "../../domain/tree/node.ts";
import { cursorAt, keyAt, type Paging, scan } from "../reading/paging.ts";
import { type Reading, rowsOf, writerName } from "../reading/reading.ts";
import { yieldIfBusy } from "../reading/yield-if-busy.ts";
import type { List } from "../resources.ts";
import { firstMessageOf, threadOfRow } from "./present-threads.ts";
import type { ThreadRow } from "./rows.ts";

/** Subjects and names can be erased, so no view keeps them in order. They are sorted for each request instead. */
const MOST_SORTED = 10_000;

const collator = new Intl.Collator("en", { numeric: true });

export async function threadsByName(
  reading: Reading,
  board: Node,
  { limit, cursor }: Paging,
  by: "subject" | "author",
  reverse: boolean,
): Promise<List<ThreadRow>> {
  if (reading.caller.account === null)
    throw new Refused(refuse("unauthenticated", `Sign in to sort by ${by}.`));
  const rows: ThreadRow[] = [];
  for await (const run of scan<ThreadRow>(rowsOf(reading, "boards"), "threads", {
    where: { board: board.id },
    sort: "rank",
  })) {
    if (rows.push(...run) <= MOST_SORTED) continue;
    const detail = `A board of over ${MOST_SORTED.toLocaleString("en")} threads cannot be sorted by ${by}. Search it instead.`;
    throw new Refused(invalid("sort", detail));
  }

  const named: { row: ThreadRow; name: string }[] = [];
  for (let start = 0; start < rows.length; start += 1000) {
    const some = rows.slice(start, start + 1000);
    const names = await (by === "subject" ? subjectsOf : authorsOf)(reading, some);
    named.push(...some.map((row, index) => ({ row, name: names[index] ?? "" })));
    await yieldIfBusy();
  }
  named.sort((a, b) => collator.compare(a.name, b.name) || collator.compare(a.row.key, b.row.key));
  if (reverse) named.reverse();
  const start = Math.max(0, keyAt(cursor, "number") ?? 0);
  const items = named.slice(start, start + limit).map(({ row }) => row);
  return { items, next: start + limit < named.length ? cursorAt(start + limit) : null };
}

/** The subjects that `presentThreads` shows: the opener's, or failing that the one of the oldest message left. */
async function subjectsOf(reading: Reading, rows: readonly ThreadRow[]): Promise<(string | undefined)[]> {
  const openers = rows.map((row) => openerOf(reading.site, threadOfRow(row)));
  const ofOpeners = await subjectsOfMessages(reading, openers);
  const standIns = await Promise.all(
    rows.map((row, index) => (ofOpeners[index] === undefined ? firstMessageIn(reading, row) : undefined)),
  );
  const ofStandIns = await subjectsOfMessages(reading, standIns);
  return ofOpeners.map((subject, index) => subject ?? ofStandIns[index]);
}

async function subjectsOfMessages(
  { vault }: Reading,
  messages: readonly (Node | undefined)[],
): Promise<(string | undefined)[]> {
  const ids = messages.map((message) => message?.content?.subject?.id);
  const texts = await vault.texts(ids.filter((id) => id !== undefined));
  return ids.map((id) => id && texts.get(id));
}

async function authorsOf(reading: Reading, rows: readonly ThreadRow[]): Promise<(string | undefined)[]> {
  const firsts = await Promise.all(rows.map((row) => firstMessageIn(reading, row)));
  return firsts.map((first) => first && writerName(reading.site, first));
}

async function firstMessageIn(reading: Reading, row: ThreadRow): Promise<Node | undefined> {
  const id = await firstMessageOf(reading, threadOfRow(row));
  return id ? reading.site.nodes.get(id) : undefined;
}
