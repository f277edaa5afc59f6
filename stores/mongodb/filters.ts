import type { Document, Filter } from "mongodb";
import type { Query, Word } from "../../projections/runner/view-store.ts";
import { fieldOf } from "./documents.ts";
import type { Stored } from "./pieces.ts";
import type { RowParts } from "./row-parts.ts";

const LAST_CHARACTER = "\u{10ffff}";

export function pathOf(name: string): string {
  return name === "key" ? "_id" : fieldOf(name);
}

/** With `parts`, a word is looked for in the rows' parts too. */
export async function filterOf(query: Query, parts: RowParts | undefined): Promise<Filter<Stored>> {
  const { where = {}, words = [], anyWord, sort = "key", above, below } = query;
  const tests: Document[] = Object.entries(where).map(([name, value]) => ({
    [pathOf(name)]: { $eq: value },
  }));
  const { anyOf = [], without = [] } = query.hints ?? {};
  if (without.length > 0) tests.push({ $nor: without.map((all) => ({ words: { $all: all } })) });
  for (const test of [
    ...words.map(testOf),
    ...[...(anyWord ? [anyWord] : []), ...anyOf].map((some) => ({ $in: some })),
  ]) {
    const keys = parts ? await parts.rowsWith(test) : [];
    tests.push(keys.length > 0 ? { $or: [{ words: test }, { _id: { $in: keys } }] } : { words: test });
  }
  const sorted = pathOf(sort);
  if (above !== undefined) tests.push({ [sorted]: { $gt: above } });
  if (below !== undefined) tests.push({ [sorted]: { $lt: below } });
  if (sort !== "key") tests.push({ [sorted]: { $exists: true, $ne: null } });
  return tests.length > 0 ? { $and: tests } : {};
}

function testOf({ text, prefix }: Word): Document {
  return prefix ? { $elemMatch: { $gte: text, $lt: text + LAST_CHARACTER } } : { $eq: text };
}
