import { setImmediate } from "node:timers/promises";
import { invalid, Refused } from "../../domain/refusal.ts";
import type { List, NodeResource } from "../resources.ts";
import type { Key, Query, Row, RowReader } from "../runner/view-store.ts";
import { yieldIfBusy } from "./yield-if-busy.ts";

const LARGEST_FETCH = 1000;

export interface Paging {
  readonly limit: number;
  readonly cursor?: string;
}

export type Scan = Omit<Query, "limit">;

/** A cursor is the sort key of the last item given out, so it tells nothing of hidden rows. */
export function cursorAt(key: Key): string {
  return Buffer.from(JSON.stringify(key)).toString("base64url");
}

export function keyAt<K extends "string" | "number">(
  cursor: string | undefined,
  type: K,
): (K extends "string" ? string : number) | undefined {
  if (cursor === undefined) return undefined;
  try {
    const key = JSON.parse(Buffer.from(cursor, "base64url").toString());
    if (typeof key === type && (type === "string" || Number.isSafeInteger(key))) return key;
  } catch {
    // Reported below, like any other cursor that this list did not give out.
  }
  throw new Refused(invalid("cursor", 'The cursor is not one that this list gave as "next".'));
}

/** All the rows of a query, in runs that start at `first` rows and grow. */
export async function* scan<R extends Row>(
  rows: Pick<RowReader, "find">,
  collection: string,
  query: Scan,
  first = LARGEST_FETCH,
): AsyncGenerator<R[]> {
  let bounds = {};
  for (let limit = first; ; limit = Math.max(limit, Math.min(limit * 4, LARGEST_FETCH))) {
    const found = await rows.find<R>(collection, { ...query, ...bounds, limit });
    yield found;
    if (found.length < limit) return;
    bounds = { [query.descending ? "below" : "above"]: sortKey(found.at(-1) as R, query) };
    await setImmediate();
  }
}

/** One page of the rows that `keep` lets through. It looks one row ahead, so the last page says so. */
export async function pageOf<R extends Row>(
  rows: RowReader,
  collection: string,
  query: Scan & { readonly sortType: "string" | "number" },
  { limit, cursor }: Paging,
  keep: (found: R[]) => R[] | Promise<R[]>,
): Promise<List<R>> {
  const from = keyAt(cursor, query.sortType);
  const bounds = from === undefined ? {} : { [query.descending ? "below" : "above"]: from };
  const items: R[] = [];
  for await (const found of scan<R>(rows, collection, { ...query, ...bounds }, limit + 1)) {
    items.push(...(await keep(found)));
    if (items.length > limit) break;
  }
  return firstPage(items, limit, (row) => sortKey(row, query));
}

/** The first `limit` items, with a cursor if there are more. */
export function firstPage<T>(items: T[], limit: number, keyOf: (item: T) => Key): List<T> {
  const last = items.length > limit ? items[limit - 1] : undefined;
  return { items: items.slice(0, limit), next: last === undefined ? null : cursorAt(keyOf(last)) };
}

function sortKey(row: Row, { sort = "key" }: Scan): Key {
  return row[sort as "key"];
}

/** One page of what is at hand in memory, in the order of its keys. */
export function pageOfItems<T>(
  items: readonly T[],
  { limit, cursor }: Paging,
  keyOf: (item: T) => Key,
): List<T> {
  const [first] = items;
  if (first === undefined) return { items: [], next: null };
  const after = keyAt(cursor, typeof keyOf(first) === "number" ? "number" : "string");
  const rest = items.filter((item) => after === undefined || keyOf(item) > after);
  return firstPage(
    rest.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)),
    limit,
    keyOf,
  );
}

/** Every item of a list, fetched `limit` at a time. Other work gets a turn between pages. */
export async function* everyItem<T>(
  limit: number,
  pageAt: (paging: Paging) => Promise<List<T>>,
): AsyncGenerator<T> {
  let cursor: string | undefined;
  do {
    await yieldIfBusy();
    const { items, next } = await pageAt({ limit, cursor });
    yield* items;
    cursor = next ?? undefined;
  } while (cursor !== undefined);
}

/** All that lies under a node, parents first and in their order. Links are not followed. */
export async function* walkDown(
  top: string,
  depth: number,
  childrenOf: (parent: string, paging: Paging) => Promise<List<NodeResource>>,
): AsyncGenerator<NodeResource> {
  if (depth < 1) return;
  for await (const child of everyItem(500, (paging) => childrenOf(top, paging))) {
    yield child;
    if (child.hasChildren && child.target === undefined) yield* walkDown(child.id, depth - 1, childrenOf);
  }
}
