import type { Collection, Db } from "mongodb";
import type { KeyRange, Records, VaultRecord } from "../../commands/ports/vault.ts";
import { RecordValues } from "../record-values.ts";
import { inserted, type MongoDatabase } from "./database.ts";
import { Gathering } from "./gathering.ts";

/** The value is JSON text, which `swap` can compare exactly. */
type Stored = VaultRecord<string>;

type Place = Pick<Stored, "shelf" | "key">;

const READ_AT_ONCE = 200;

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
  readonly #texts = new Gathering((places: readonly Place[]) => this.#textsAt(places), READ_AT_ONCE);

  constructor(database: MongoDatabase) {
    this.#database = database;
    this.#records = database.db.collection("records");
  }

  async get<Value>(shelf: string, key: string): Promise<Value | undefined> {
    const text = await this.#texts.add({ shelf, key });
    return text === undefined ? undefined : this.#values.parse(shelf, key, text);
  }

  async put<Value>(record: VaultRecord<Value>): Promise<void> {
    const { shelf, key } = record;
    await this.#database.run(() =>
      this.#records.replaceOne({ shelf, key }, storedOf(record), { upsert: true }),
    );
  }

  swap<Value>(record: VaultRecord<Value>, expected: Value | undefined): Promise<boolean> {
    const { shelf, key } = record;
    const before = expected === undefined ? undefined : this.#values.textOf(shelf, key, expected);
    const stored = storedOf(record, this.#values.toStore(record));
    return this.#database.run(async () => {
      if (before === undefined) return inserted(this.#records.insertOne(stored));
      return (await this.#records.replaceOne({ shelf, key, value: before }, stored)).matchedCount > 0;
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

  async #textsAt(places: readonly Place[]): Promise<(string | undefined)[]> {
    const $or = Array.from(new Set(places.map(({ shelf }) => shelf)), (shelf) => ({
      shelf,
      key: { $in: places.filter((place) => place.shelf === shelf).map(({ key }) => key) },
    }));
    const found = await this.#database.run(() =>
      this.#records
        .find({ $or }, { projection: { _id: 0, owner: 0 }, batchSize: READ_AT_ONCE + 1 })
        .toArray(),
    );
    const texts = new Map(found.map(({ shelf, key, value }) => [`${shelf} ${key}`, value]));
    return places.map(({ shelf, key }) => texts.get(`${shelf} ${key.toWellFormed()}`));
  }
}

function storedOf({ shelf, key, value, owner }: VaultRecord<unknown>, text = JSON.stringify(value)): Stored {
  return { shelf, key, value: text, ...(owner && { owner }) };
}
