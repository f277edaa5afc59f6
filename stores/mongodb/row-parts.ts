import { randomUUID } from "node:crypto";
import { BSON, type Collection, type Db, type Document } from "mongodb";
import type { Key, Row } from "../../projections/runner/view-store.ts";
import { toDocument } from "./documents.ts";
import { bytesOf } from "./mongo-files.ts";
import { type Stored, weightOf } from "./pieces.ts";

const MOST_WORDS = 10_000;
const MOST_BYTES = 4 * 1024 * 1024;
const PART_BYTES = 1024 * 1024;
export const PART_WEIGHT = weightOf(PART_BYTES / 2, MOST_WORDS);

export class MissingParts extends Error {
  constructor(collection: string) {
    super(`A part of a row is missing from "${collection}". Run "sysop rebuild".`);
  }
}

/**
 * What does not fit in a row's document, since a document is written in one transaction. The document
 * lists the parts with its further words in `_words`. If it is too large, it keeps only the fields that
 * are indexed, and lists the parts of the row's JSON in `_text`.
 */
export class RowParts {
  readonly name: string;
  readonly #parts: Collection<Stored>;
  readonly #indexed: readonly string[];

  constructor(db: Db, collection: string, indexed: readonly string[]) {
    this.name = `${collection}+parts`;
    this.#parts = db.collection(this.name);
    this.#indexed = indexed;
  }

  /** Few collections ever have a part, so this is left until one does. */
  async create(): Promise<void> {
    await this.#parts.createIndex({ words: 1, row: 1 });
  }

  /** Nothing if the document can be written as it is. */
  split(row: Row, whole: Stored, weight: number): { document: Stored; parts: Stored[] } | undefined {
    if (weight <= MOST_BYTES && (row.words?.length ?? 0) <= MOST_WORDS) return undefined;
    const parts: Stored[] = [];
    const add = (length: number, size: number, partAt: (start: number) => Document): Key[] =>
      Array.from({ length: Math.ceil(length / size) }, (_, n) => {
        const _id = randomUUID();
        parts.push({ _id, row: row.key, ...partAt(n * size) });
        return _id;
      });

    const { words = [], ...fields } = whole;
    const further = words.slice(MOST_WORDS);
    const _words = add(further.length, MOST_WORDS, (at) => ({ words: further.slice(at, at + MOST_WORDS) }));
    const listed = { _id: row.key, words: words.slice(0, MOST_WORDS), _words };
    if (BSON.calculateObjectSize(fields) <= MOST_BYTES) return { document: { ...fields, ...listed }, parts };

    const text = Buffer.from(JSON.stringify({ ...row, words: undefined }));
    const _text = add(text.length, PART_BYTES, (at) => ({ text: text.subarray(at, at + PART_BYTES) }));
    const kept = Object.entries(row).filter(([name]) => name === "key" || this.#indexed.includes(name));
    return { document: { ...toDocument(Object.fromEntries(kept)), ...listed, _text }, parts };
  }

  /** Nothing if a part is gone, as it is once the row has been replaced. */
  async join<R extends Row>(ids: readonly Key[]): Promise<R | undefined> {
    const found = await this.#parts.find({ _id: { $in: ids } }).toArray();
    if (found.length < ids.length) return undefined;
    found.sort((a, b) => ids.indexOf(a._id) - ids.indexOf(b._id));
    return JSON.parse(Buffer.concat(found.map(({ text }) => bytesOf(text))).toString());
  }

  /** The keys of the rows of which a part has words that pass the test. */
  rowsWith(test: Document): Promise<Key[]> {
    return this.#parts.distinct("row", { words: test });
  }
}
