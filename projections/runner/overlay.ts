import type { LoggedEvent } from "../../domain/change.ts";
import type { View, ViewVault } from "./view.ts";
import { RowDraft } from "./view.ts";
import type { Key, Query, Row, RowReader } from "./view-store.ts";

/** A view's rows as they would be after some events that are in no log. It cannot search by words. */
export async function overlayOf(
  view: View,
  stored: RowReader,
  events: readonly LoggedEvent[],
  vault: ViewVault,
): Promise<RowReader> {
  const draft = new RowDraft(stored);
  await view.project(draft, events, vault);
  const { writes } = draft;
  return {
    async get<R extends Row>(collection: string, keys: readonly Key[]): Promise<R[]> {
      const written = writes.get(collection);
      const rows = await stored.get<R>(
        collection,
        keys.filter((key) => !written?.has(key)),
      );
      return [...rows, ...keys.flatMap((key) => (written?.get(key) as R | null | undefined) ?? [])];
    },
    async find<R extends Row>(collection: string, query: Query): Promise<R[]> {
      const written = writes.get(collection);
      if (!written?.size || query.words || query.anyWord) return stored.find(collection, query);
      const { sort = "key", skip = 0, limit } = query;
      const rows = await stored.find<R>(collection, {
        ...query,
        skip: 0,
        limit: skip + limit + written.size,
      });
      const own = [...written.values()].filter((row): row is R => row !== null && matches(row, query));
      const sign = query.descending ? -1 : 1;
      return [...rows.filter(({ key }) => !written.has(key)), ...own]
        .sort((a, b) => sign * compare(fieldOf(a, sort) as Key, fieldOf(b, sort) as Key))
        .slice(skip, skip + limit);
    },
  };
}

function fieldOf(row: Row, name: string): Key | undefined {
  return row[name as "key"] ?? undefined;
}

function compare(a: Key, b: Key): number {
  return typeof a === "number" ? a - Number(b) : Buffer.compare(Buffer.from(a), Buffer.from(String(b)));
}

function matches(row: Row, { where = {}, sort = "key", above, below }: Query): boolean {
  const value = fieldOf(row, sort);
  if (value === undefined || Object.entries(where).some(([name, wanted]) => fieldOf(row, name) !== wanted))
    return false;
  return (
    (above === undefined || compare(value, above) > 0) && (below === undefined || compare(value, below) < 0)
  );
}
