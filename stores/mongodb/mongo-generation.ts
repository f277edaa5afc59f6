import { setImmediate } from "node:timers/promises";
import type { Collection } from "mongodb";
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
import { Commits } from "./commits.ts";
import type { MongoDatabase } from "./database.ts";
import { generationsIn, type StoredGeneration } from "./generations.ts";
import { MongoCollection } from "./mongo-collection.ts";
import { inPieces, type Piece, type Step } from "./pieces.ts";
import { MissingParts } from "./row-parts.ts";
import { transact } from "./transactions.ts";

const ROWS_AT_ONCE = 5000;

/** One generation of a view, in the collections `<view>.<generation>.<collection>`. */
export class MongoGeneration implements GenerationStore {
  readonly #database: MongoDatabase;
  readonly #generations: Collection<StoredGeneration>;
  readonly #collections = new Map<string, MongoCollection>();
  readonly #view: string;
  readonly #number: number;
  readonly #commits: Commits;
  /** A collection that has had parts is never again taken to have none. */
  readonly #withParts = new Set<string>();
  #nextCheck: Promise<void> | undefined;

  constructor(database: MongoDatabase, view: ViewSchema, number: number) {
    this.#database = database;
    this.#generations = generationsIn(database.db);
    this.#commits = new Commits(database, view.name, number);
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

  async find<R extends Row>(collection: string, query: Query): Promise<R[]> {
    const inParts = this.#withParts.has(collection);
    const mayMissParts = !inParts && Boolean(query.words?.length || query.anyWord);
    const rows = await this.#read(() => this.#named(collection).find<R>(query, { inParts }), mayMissParts);
    return mayMissParts && this.#withParts.has(collection) ? this.find(collection, query) : rows;
  }

  commit(from: number, { position, hash }: Anchor, writes: Writes): Promise<boolean> {
    return this.#commits.commit(from, { position, hash }, this.#piecesOf(writes));
  }

  settle(): Promise<void> {
    return this.#commits.settle();
  }

  async *#piecesOf(writes: Writes): AsyncGenerator<{ piece: Piece; isLast: boolean }> {
    for await (const next of inPieces(this.#stepsOf(writes))) {
      for (const [name, { parts }] of this.#collections) {
        const hasParts = next.piece.some(({ collection }) => collection === parts.name);
        if (hasParts && !this.#withParts.has(name)) await this.#allowParts(name);
      }
      yield next;
    }
  }

  /** The stored rows that this goes by are right if the commit wins, since only a commit changes them. */
  async *#stepsOf(writes: Writes): AsyncGenerator<Iterable<Step>> {
    for (const [name, written] of writes) {
      const rows = [...written];
      for (let start = 0; start < rows.length; start += ROWS_AT_ONCE) {
        yield await this.#database.run(() =>
          this.#named(name).steps(rows.slice(start, start + ROWS_AT_ONCE)),
        );
      }
    }
  }

  async #allowParts(name: string): Promise<void> {
    await this.#database.run(async () => {
      await this.#named(name).parts.create();
      await transact(this.#database.client, (session) =>
        this.#generations.updateOne({ _id: this.#number }, { $addToSet: { withParts: name } }, { session }),
      );
    });
    this.#withParts.add(name);
  }

  /** A drop never shortens a result: it fails the query, or leaves it empty. Either calls for a check. */
  #read<R>(query: () => Promise<R[]>, alwaysCheck = false): Promise<R[]> {
    return this.#database.run(async () => {
      const rows = await query().catch(async (error) => {
        if (error?.codeName || error instanceof MissingParts) await this.#checkPresent();
        throw error;
      });
      if (rows.length === 0 || alwaysCheck) await this.#checkPresent();
      return rows;
    });
  }

  /** Reads that end together share one check, which begins after them all. It also learns of parts. */
  #checkPresent(): Promise<void> {
    this.#nextCheck ??= setImmediate().then(async () => {
      this.#nextCheck = undefined;
      const stored = await this.#generations.findOne({ _id: this.#number });
      if (!stored) throw new GenerationGone();
      for (const name of stored.withParts ?? []) this.#withParts.add(name);
    });
    return this.#nextCheck;
  }

  #named(name: string): MongoCollection {
    const collection = this.#collections.get(name);
    if (!collection) throw new Error(`The view "${this.#view}" declares no collection "${name}".`);
    return collection;
  }
}
