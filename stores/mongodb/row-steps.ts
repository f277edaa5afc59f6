import type { Collection } from "mongodb";
import type { Key, Row } from "../../projections/runner/view-store.ts";
import { toDocument } from "./documents.ts";
import { type Step, type Stored, weigh, weightOf } from "./pieces.ts";
import { PART_WEIGHT, type RowParts } from "./row-parts.ts";

/** Removing a document costs about what inserting it did. */
export interface OldDocument {
  readonly _id: Key;
  readonly bytes: number;
  readonly words: number;
  readonly parts: readonly Key[];
}

const listIn = (field: string): object => ({ $cond: [{ $isArray: field }, field, []] });
const MEASURES = {
  bytes: { $bsonSize: "$$ROOT" },
  words: { $size: listIn("$words") },
  parts: { $concatArrays: [listIn("$_words"), listIn("$_text")] },
};

export async function oldDocuments(
  documents: Collection<Stored>,
  keys: readonly Key[],
): Promise<Map<Key, OldDocument>> {
  const stages = [{ $match: { _id: { $in: keys } } }, { $project: MEASURES }];
  const found = await documents.aggregate<OldDocument>(stages, { batchSize: keys.length + 1 }).toArray();
  return new Map(found.map((old) => [old._id, old]));
}

/** New parts come before the document that lists them, and old ones go after it, so a row is always whole. */
export function* stepsOf(
  collection: string,
  parts: RowParts,
  old: OldDocument | undefined,
  row: Row | null,
): Generator<Step> {
  const removed = old ? weightOf(old.bytes, old.words) : 0;
  if (row) {
    const whole = toDocument(row, { _id: row.key }) as Stored;
    const weight = weigh(whole);
    const split = parts.split(row, whole, weight);
    for (const insert of split?.parts ?? []) yield { collection: parts.name, insert, weight: weigh(insert) };
    const added = split ? weigh(split.document) : weight;
    yield { collection, remove: old?._id, insert: split?.document ?? whole, weight: removed + added };
  } else if (old) {
    yield { collection, remove: old._id, weight: removed };
  }
  for (const remove of old?.parts ?? []) yield { collection: parts.name, remove, weight: PART_WEIGHT };
}
