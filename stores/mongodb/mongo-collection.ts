import type { Collection, Db, Document, IndexDescription } from "mongodb";
import type { CollectionSchema, Key, Query, Row } from "../../projections/runner/view-store.ts";
import { fromDocument } from "./documents.ts";
import { filterOf, pathOf } from "./filters.ts";
import { Lookups } from "./lookups.ts";
import type { Step, Stored } from "./pieces.ts";
import { MissingParts, RowParts } from "./row-parts.ts";
import { oldDocuments, stepsOf } from "./row-steps.ts";

const ROW_ONLY = { projection: { _id: 0, words: 0, _words: 0 } };
const LARGEST_BATCH = 10_000;

/** A view's collection: a document a row, with the row's key as its `_id` too. */
export class MongoCollection {
  readonly parts: RowParts;
  readonly #db: Db;
  readonly #documents: Collection<Stored>;
  readonly #lookups: Lookups;
  readonly #schema: CollectionSchema;

  constructor(db: Db, name: string, schema: CollectionSchema) {
    this.parts = new RowParts(db, name, schema.indexes?.flat() ?? []);
    this.#db = db;
    this.#documents = db.collection<Stored>(name);
    this.#lookups = new Lookups(this.#documents);
    this.#schema = schema;
  }

  async create(): Promise<void> {
    const indexes: IndexDescription[] = (this.#schema.indexes ?? [])
      .map((names) => names.map(pathOf))
      .filter(([first]) => first !== "_id")
      .map((paths) => ({
        key: new Map(paths.map((path) => [path, 1])),
        partialFilterExpression: { [paths[0] as string]: { $exists: true } },
      }));
    if (this.#schema.words) indexes.push({ key: { words: 1, _id: 1 } });
    if (indexes.length > 0) await this.#documents.createIndexes(indexes);
    else await this.#db.createCollection(this.#documents.collectionName);
  }

  /** The steps that write these rows over what is stored now. */
  async steps(rows: readonly (readonly [Key, Row | null])[]): Promise<Iterable<Step>> {
    const { parts } = this;
    const { collectionName } = this.#documents;
    const old = await oldDocuments(
      this.#documents,
      rows.map(([key]) => key),
    );
    return (function* () {
      for (const [key, row] of rows) {
        const stored = row?.words ? { ...row, words: distinctIn(row.words) } : row;
        yield* stepsOf(collectionName, parts, old.get(key), stored);
      }
    })();
  }

  async get<R extends Row>(keys: readonly Key[]): Promise<R[]> {
    const found = this.#documents.find({ _id: { $in: keys } }, { ...ROW_ONLY, batchSize: LARGEST_BATCH });
    return this.#rowsOf(await found.toArray());
  }

  async find<R extends Row>(query: Query, { inParts }: { inParts: boolean }): Promise<R[]> {
    const { limit, sort = "key", descending, skip } = query;
    // To MongoDB, a limit of 0 is none.
    if (limit < 1) return [];
    const filter = await filterOf(query, inParts ? this.parts : undefined);
    const order = { [pathOf(sort)]: descending ? -1 : 1 } as const;
    const found =
      limit === 1 && !skip
        ? this.#lookups.first([{ $match: filter }, { $sort: order }, { $unset: ["words", "_words"] }])
        : this.#documents
            .find(filter, { ...ROW_ONLY, sort: order, skip, limit, batchSize: LARGEST_BATCH })
            .toArray();
    return this.#rowsOf(await found);
  }

  async #rowsOf<R extends Row>(documents: readonly Document[]): Promise<R[]> {
    const rows: R[] = [];
    for (const document of documents) {
      if (document._text) rows.push(...(await this.#joined<R>(document)));
      else rows.push(fromDocument<R>(document));
    }
    return rows;
  }

  /** A row that is replaced or removed while its parts are read is taken as it is afterwards. */
  async #joined<R extends Row>({ key, _text }: Document): Promise<R[]> {
    const row = await this.parts.join<R>(_text);
    if (row) return [row];
    const now = await this.#documents.findOne({ _id: key }, ROW_ONLY);
    if (now?._text?.[0] === _text[0]) throw new MissingParts(this.parts.name);
    return this.#rowsOf(now ? [now] : []);
  }
}

/** MongoDB's index has no use for the order of words, or for their repeats. */
function distinctIn(runs: readonly string[]): string[] {
  const words = new Set<string>();
  for (const run of runs)
    for (const word of run.includes(" ") ? run.split(" ") : [run]) if (word) words.add(word);
  return [...words];
}
