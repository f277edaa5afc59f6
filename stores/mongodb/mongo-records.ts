import type { Collection, Db } from "mongodb";
import type { KeyRange, Records, VaultRecord } from "../../commands/ports/vault.ts";
import { RecordValues } from "../record-values.ts";
import { inserted, type MongoDatabase } from "./database.ts";

/** The value is JSON text, which `swap` can compare exactly. */
type Stored = VaultRecord<string>;

export function indexRecords(db: Db): Promise<unknown> {
  return db.collection("records").createIndexes([
    { key: { shelf: 1, key: 1 }, unique: true },
    { key: { owner: 1 }, sparse: true },
  ]);
}

export class MongoRecords implements Records {
  readonly #database: MongoDatabase;
  readonly #values = new RecordValues();
  readonly #records: Collection<Stored>;

  constructor(database: MongoDatabase) {
    this.#database = database;
    this.#records = database.db.collection("records");
  }

  async get<Value>(shelf: string, key: string): Promise<Value | undefined> {
    const stored = await this.#database.run(() => this.#records.findOne({ shelf, key: { $eq: key } }));
    return stored ? this.#values.parse(shelf, key, stored.value) : undefined;
  }

  async put<Value>(record: VaultRecord<Value>): Promise<void> {
    const { shelf, key } = record;
    await this.#database.run(() =>
      this.#records.replaceOne({ shelf, key }, storedOf(record), { upsert: true }),
    );
  }

  swap<Value>(record: VaultRecord<Value>, expected: Value | undefined): Promise<boolean> {
    return this.#database.run(async () => {
      if (expected === undefined) return inserted(this.#records.insertOne(storedOf(record)));
      const { shelf, key } = record;
      const before = { shelf, key, value: this.#values.textOf(shelf, key, expected) };
      return (await this.#records.replaceOne(before, storedOf(record))).matchedCount > 0;
    });
  }

  async list<Value>(
    shelf: string,
    { above, below, descending, limit }: KeyRange,
  ): Promise<VaultRecord<Value>[]> {
    if (limit < 1) return [];
    const key = {
      ...(above === undefined ? { $gte: "" } : { $gt: above }),
      ...(below !== undefined && { $lt: below }),
    };
    const stored = await this.#database.run(() =>
      this.#records.find({ shelf, key }, { sort: { key: descending ? -1 : 1 }, limit }).toArray(),
    );
    return stored.map(({ key, value, owner }) => ({
      shelf,
      key,
      value: JSON.parse(value),
      ...(owner && { owner }),
    }));
  }

  async remove(shelf: string, keys: readonly string[]): Promise<void> {
    await this.#database.run(() => this.#records.deleteMany({ shelf, key: { $in: keys } }));
  }

  async ownedBy<Value>(owner: string): Promise<VaultRecord<Value>[]> {
    const stored = await this.#database.run(() => this.#records.find({ owner }).toArray());
    return stored.map(({ shelf, key, value }) => ({ shelf, key, value: JSON.parse(value), owner }));
  }

  async removeOwnedBy(owner: string): Promise<void> {
    this.#values.clear();
    await this.#database.run(() => this.#records.deleteMany({ owner }));
  }

  async shelves(): Promise<string[]> {
    return (await this.#database.run(() => this.#records.distinct("shelf"))).sort();
  }
}

function storedOf({ shelf, key, value, owner }: VaultRecord<unknown>): Stored {
  return { shelf, key, value: JSON.stringify(value), ...(owner && { owner }) };
}
