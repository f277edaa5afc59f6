import { setImmediate } from "node:timers/promises";
import type { Collection, Db } from "mongodb";
import type { Anchor } from "../../domain/change.ts";
import {
  GenerationGone,
  type GenerationStore,
  type Key,
  type Query,
  type Row,
  type ViewSchema,
  type Writes,
} from "../../projections/runner/view-store.ts";
import type { MongoDatabase } from "./database.ts";
import { MongoCollection } from "./mongo-collection.ts";
import { transact } from "./transactions.ts";

/** It is there before any of its collections is made, and gone before any is dropped. */
export interface StoredGeneration extends Anchor {
  /** Its number. */
  readonly _id: number;
  readonly view: string;
  readonly version: number;
  readonly live: boolean;
  /** Set until its collections and their indexes have been made. */
  readonly unready?: true;
}

export function generationsIn(db: Db): Collection<StoredGeneration> {
  return db.collection("generations");
}

/** One generation of a view, in the collections `<view>.<generation>.<collection>`. */
export class MongoGeneration implements GenerationStore {
  readonly #database: MongoDatabase;
  readonly #generations: Collection<StoredGeneration>;
  readonly #collections = new Map<string, MongoCollection>();
  readonly #view: string;
  readonly #number: number;
  #nextCheck: Promise<void> | undefined;

  constructor(database: MongoDatabase, view: ViewSchema, number: number) {
    this.#database = database;
    this.#generations = generationsIn(database.db);
    this.#view = view.name;
    this.#number = number;
    for (const [name, schema] of Object.entries(view.collections)) {
      this.#collections.set(name, new MongoCollection(database.db, `${view.name}.${number}.${name}`, schema));
    }
  }

  async createCollections(): Promise<void> {
    await Promise.all(Array.from(this.#collections.values(), (collection) => collection.create()));
  }

  get<R extends Row>(collection: string, keys: readonly Key[]): Promise<R[]> {
    return this.#read(() => this.#named(collection).get<R>(keys));
  }

  find<R extends Row>(collection: string, query: Query): Promise<R[]> {
    return this.#read(() => this.#named(collection).find<R>(query));
  }

  /** The checkpoint is written first: of two runners, only one gets past that. */
  commit(from: number, { position, hash }: Anchor, writes: Writes): Promise<boolean> {
    return this.#database.run(() =>
      transact(this.#database.client, async (session) => {
        const checkpoint = { _id: this.#number, position: from };
        const moved = await this.#generations.updateOne(
          checkpoint,
          { $set: { position, hash } },
          { session },
        );
        if (moved.matchedCount === 0) return false;
        for (const [name, rows] of writes) if (rows.size > 0) await this.#named(name).write(rows, session);
        return true;
      }),
    );
  }

  /** A drop never shortens a result: it fails the query, or leaves it empty. Either calls for a check. */
  #read<R>(query: () => Promise<R[]>): Promise<R[]> {
    return this.#database.run(async () => {
      const rows = await query().catch(async (error) => {
        if (error?.codeName) await this.#checkPresent();
        throw error;
      });
      if (rows.length === 0) await this.#checkPresent();
      return rows;
    });
  }

  /** Reads that end together share one check, which begins after them all. */
  #checkPresent(): Promise<void> {
    this.#nextCheck ??= setImmediate().then(async () => {
      this.#nextCheck = undefined;
      if (!(await this.#generations.findOne({ _id: this.#number }))) throw new GenerationGone();
    });
    return this.#nextCheck;
  }

  #named(name: string): MongoCollection {
    const collection = this.#collections.get(name);
    if (!collection) throw new Error(`The view "${this.#view}" declares no collection "${name}".`);
    return collection;
  }
}
