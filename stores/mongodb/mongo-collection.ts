import type { ClientSession, Collection, Db, Document, Filter, IndexDescription } from "mongodb";
import type { CollectionSchema, Key, Query, Row, Word } from "../../projections/runner/view-store.ts";
import { fieldOf, fromDocument, toDocument } from "./documents.ts";
import { Lookups } from "./lookups.ts";

type Stored = Document & { _id: Key };

const ROW_ONLY = { projection: { _id: 0, words: 0 } };
const LARGEST_BATCH = 10_000;
const LAST_CHARACTER = "\u{10ffff}";

/** A view's collection: a document a row, with the row's key as its `_id` too. */
export class MongoCollection {
  readonly #db: Db;
  readonly #documents: Collection<Stored>;
  readonly #lookups: Lookups;
  readonly #schema: CollectionSchema;

  constructor(db: Db, name: string, schema: CollectionSchema) {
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

  /** The server inserts in batches but upserts one by one, so removing and inserting is the quicker. */
  async write(rows: ReadonlyMap<Key, Row | null>, session: ClientSession): Promise<void> {
    const documents = [...rows].flatMap(([_id, row]) => (row ? { _id, ...toDocument(row) } : []));
    await this.#documents.deleteMany({ _id: { $in: [...rows.keys()] } }, { session });
    if (documents.length > 0) await this.#documents.insertMany(documents, { session });
  }

  async get<R extends Row>(keys: readonly Key[]): Promise<R[]> {
    const found = this.#documents.find({ _id: { $in: keys } }, { ...ROW_ONLY, batchSize: LARGEST_BATCH });
    return (await found.toArray()).map(fromDocument<R>);
  }

  async find<R extends Row>(query: Query): Promise<R[]> {
    const { limit, sort = "key", descending } = query;
    // To MongoDB, a limit of 0 is none.
    if (limit < 1) return [];
    const filter = filterOf(query);
    const order = { [pathOf(sort)]: descending ? -1 : 1 } as const;
    const found =
      limit === 1
        ? this.#lookups.first([{ $match: filter }, { $sort: order }, { $unset: "words" }])
        : this.#documents
            .find(filter, { ...ROW_ONLY, sort: order, limit, batchSize: LARGEST_BATCH })
            .toArray();
    return (await found).map(fromDocument<R>);
  }
}

function pathOf(name: string): string {
  return name === "key" ? "_id" : fieldOf(name);
}

function filterOf({ where = {}, words = [], anyWord, sort = "key", above, below }: Query): Filter<Stored> {
  const tests: Document[] = Object.entries(where).map(([name, value]) => ({
    [pathOf(name)]: { $eq: value },
  }));
  for (const word of words) tests.push({ words: testOf(word) });
  if (anyWord) tests.push({ words: { $in: anyWord } });
  const sorted = pathOf(sort);
  if (above !== undefined) tests.push({ [sorted]: { $gt: above } });
  if (below !== undefined) tests.push({ [sorted]: { $lt: below } });
  if (sort !== "key") tests.push({ [sorted]: { $exists: true, $ne: null } });
  return tests.length > 0 ? { $and: tests } : {};
}

function testOf({ text, prefix }: Word): Document {
  return prefix ? { $elemMatch: { $gte: text, $lt: text + LAST_CHARACTER } } : { $eq: text };
}
