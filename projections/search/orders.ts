import { invalid, Refused } from "../../domain/refusal.ts";
import { writtenAt } from "../../domain/threads/written-at.ts";
import { entryOf } from "../../domain/tree/node.ts";
import { cursorAt, keyAt, type Paging } from "../reading/paging.ts";
import type { List } from "../resources.ts";
import type { Document } from "./documents.ts";
import { type Finder, type Found, hasAll } from "./finder.ts";
import { MARK } from "./index-words.ts";
import { ranked } from "./ranking.ts";

// A common word has too many matches to sort them all. So they are taken a run at a time, and each run is sorted.

const RUN = 200;
const PROMISING = 100;
/** `namesFirst` adds this to the cursor once it is past the matches by name. It is larger than any key. */
const SECOND_PASS = 2 ** 50;

/** Where a run begins: in which month, if the order has any, and below which key. */
type Start = readonly [month: number, below: number];
type RunAt = (start: Start, top: number) => Promise<{ documents: Document[]; next?: Start }>;

/** First those with all the words in the name, and then the others, each oldest first. */
export async function namesFirst(finder: Finder, { limit, cursor }: Paging): Promise<List<Document>> {
  const from = keyAt(cursor, "number") ?? 0;
  const ranks = new Map<Document, number>();
  for (const base of from < SECOND_PASS ? [0, SECOND_PASS] : [SECOND_PASS]) {
    const inName = base === 0;
    const keep = ({ name }: Document): boolean => hasAll([name], finder.terms.wanted) === inName;
    const { documents, stoppedAt } = await finder.take(limit + 1 - ranks.size, {
      inName,
      keep,
      above: Math.max(0, from - base),
    });
    for (const document of documents) ranks.set(document, base + entryOf(document.node.id));
    const items = [...ranks.keys()].slice(0, limit);
    if (ranks.size > limit) return { items, next: cursorAt(ranks.get(items.at(-1) as Document) ?? 0) };
    if (stoppedAt !== undefined) return { items, next: cursorAt(base + stoppedAt) };
  }
  return { items: [...ranks.keys()], next: null };
}

/** The first run also has the older matches that promise most: those with the words in their subject, or that dwell on them. */
export function byRelevance(finder: Finder, paging: Paging, end: number): Promise<List<Document>> {
  const { wanted } = finder.terms;
  const often = wanted.flatMap(({ words }) => words.map(MARK.often));
  let promising: Promise<Found[]> | undefined;
  let shares: Promise<number[]> | undefined;

  return pageOfRuns(finder, paging, [0, end], async ([, below], top) => {
    const { documents, stoppedAt } = await finder.take(RUN, { below, descending: true });
    const isAll = below === top && stoppedAt === undefined;
    const newest = { below: top, descending: true };
    promising ??= Promise.all(
      isAll
        ? []
        : [
            finder.take(PROMISING, { ...newest, inName: true, marks: [[MARK.notPost, MARK.opener]] }),
            finder.take(PROMISING, { ...newest, marks: [often] }),
          ],
    );
    shares ??= Promise.all(wanted.map((term) => (wanted.length > 1 ? finder.shareWith(term, top) : 1)));
    const early = new Map(
      (await promising).flatMap((found) => found.documents).map((one) => [one.node.id, one]),
    );
    const run = [
      ...(below === top ? early.values() : []),
      ...documents.filter(({ node }) => !early.has(node.id)),
    ];
    return {
      documents: ranked(run, wanted, await shares),
      next: stoppedAt === undefined ? undefined : [0, stoppedAt],
    };
  });
}

/** By when they were written, which for imported mail is not the order of their keys. So it goes month by month. */
export function newestFirst(finder: Finder, paging: Paging, end: number): Promise<List<Document>> {
  const [first, last] = finder.sieve.months;
  const byDate = (a: Document, b: Document): number =>
    Date.parse(writtenAt(b.node)) - Date.parse(writtenAt(a.node));

  return pageOfRuns(finder, paging, [last, end], async ([month, below], top) => {
    const year = Math.floor(month / 12);
    const isEmptyYear = month % 12 === 11 && !(await finder.mayHave({ marks: [[MARK.year(year)]] }));
    const lookup = { below, descending: true, marks: [[MARK.month(month)]] };
    const { documents, stoppedAt }: Found = isEmptyYear ? { documents: [] } : await finder.take(RUN, lookup);
    const earlier = Math.min(month - (isEmptyYear ? 12 : 1), last);
    const next: Start | undefined =
      stoppedAt !== undefined ? [month, stoppedAt] : earlier >= first ? [earlier, top] : undefined;
    return { documents: documents.sort(byDate), next };
  });
}

/** A cursor keeps the end that the site had at the first page, so that later posts do not shift the runs. */
async function pageOfRuns(
  finder: Finder,
  { limit, cursor }: Paging,
  first: Start,
  runAt: RunAt,
): Promise<List<Document>> {
  const numbers = (keyAt(cursor, "string") ?? `${first[1]} ${first.join(" ")} 0`).split(" ").map(Number);
  const [top = 0, month = 0, below = 0, given = 0] = numbers;
  if (numbers.length !== 4 || !numbers.every((number) => Number.isSafeInteger(number) && number >= 0)) {
    throw new Refused(invalid("cursor", 'The cursor is not one that this list gave as "next".'));
  }
  const items: Document[] = [];
  let skipped = given;
  for (let start: Start | undefined = [month, below]; start; skipped = 0) {
    const at = (offset: number): string => cursorAt([top, ...(start as Start), offset].join(" "));
    if (finder.isSpent) return { items, next: at(0) };
    const { documents, next } = await runAt(start, top);
    const room = limit - items.length;
    items.push(...documents.slice(skipped, skipped + room));
    if (documents.length > skipped + room) return { items, next: at(skipped + room) };
    start = next;
  }
  return { items, next: null };
}
