import type { Collection } from "mongodb";
import { BEGINNING } from "../../domain/change.ts";
import type {
  Generation,
  GenerationStore,
  ViewSchema,
  ViewStore,
} from "../../projections/runner/view-store.ts";
import { removeStaged } from "./commits.ts";
import { MongoDatabase } from "./database.ts";
import { generationsIn, type StoredGeneration } from "./generations.ts";
import { MongoGeneration } from "./mongo-generation.ts";
import { transact } from "./transactions.ts";

const READY = { unready: { $exists: false } };
/** A generation that is still not ready after this long has lost the process that was making it. */
const ABANDONED_MS = 10 * 60_000;

/** The views in the URL's database. The collection `generations` says which copy of each is live. */
export class MongoViews implements ViewStore {
  readonly #database: MongoDatabase;
  readonly #generations: Collection<StoredGeneration>;

  static async open(url: string): Promise<MongoViews> {
    return new MongoViews(await MongoDatabase.open(url, { store: "views", suffix: "", format: 1 }));
  }

  private constructor(database: MongoDatabase) {
    this.#database = database;
    this.#generations = generationsIn(database.db);
  }

  async generations(): Promise<Generation[]> {
    const stored = await this.#database.run(() => this.#generations.find(READY).sort({ _id: 1 }).toArray());
    return stored.map(({ _id: number, view, version, live, position, hash }) => ({
      view,
      number,
      version,
      live,
      checkpoint: { position, hash },
    }));
  }

  create(schema: ViewSchema): Promise<Generation> {
    const { name: view, version } = schema;
    return this.#database.run(async () => {
      const number = await this.#nextNumber();
      await this.#generations.insertOne({
        _id: number,
        view,
        version,
        live: false,
        ...BEGINNING,
        unready: true,
      });
      await new MongoGeneration(this.#database, schema, number).createCollections();
      await this.#generations.updateOne({ _id: number }, { $unset: { unready: true } });
      return { view, number, version, live: false, checkpoint: BEGINNING };
    });
  }

  open(schema: ViewSchema, generation: number): GenerationStore {
    return new MongoGeneration(this.#database, schema, generation);
  }

  promote(view: string, generation: number): Promise<void> {
    return this.#database.run(async () => {
      const { matchedCount } = await transact(this.#database.client, (session) =>
        this.#generations.updateOne({ _id: generation }, { $set: { live: true } }, { session }),
      );
      if (matchedCount === 0) return;
      // Of processes that start together each promotes a generation of its own, in any order.
      const newest = await this.#generations.findOne({ view, live: true }, { sort: { _id: -1 } });
      const number = newest?._id ?? generation;
      const older = { view, _id: { $lt: number }, $or: [READY, { _id: { $lt: number - ABANDONED_MS } }] };
      // In a transaction, since a plain write would wait a minute behind a dead process's commit.
      await transact(this.#database.client, (session) => this.#generations.deleteMany(older, { session }));
      await this.#dropLeftovers(view);
    });
  }

  /** The server's oplog and free pages are out of a client's reach. This clears up after work that was cut off. */
  scrub(view: string): Promise<void> {
    return this.#database.run(async () => {
      await this.#dropLeftovers(view);
      const generations = await this.#generations.find({ view }).toArray();
      for (const generation of generations) await removeStaged(this.#database.db, generation);
    });
  }

  close(): Promise<void> {
    return this.#database.close();
  }

  /** By the server's clock, so that not even a database that was dropped uses a number again. */
  async #nextNumber(): Promise<number> {
    const last = { $max: [{ $add: ["$last", 1] }, { $toDouble: "$$NOW" }] };
    const counter = await this.#database.db
      .collection<{ _id: string; last: number }>("about")
      .findOneAndUpdate({ _id: "generation" }, [{ $set: { last } }], {
        upsert: true,
        returnDocument: "after",
      });
    return (counter as { last: number }).last;
  }

  async #dropLeftovers(view: string): Promise<void> {
    const { db } = this.#database;
    const collections = await db.listCollections({}, { nameOnly: true }).toArray();
    const kept = new Set(await this.#generations.distinct("_id", { view }));
    for (const { name } of collections) {
      const [, number] = (name.startsWith(view) && /^\.(\d{13,})\./.exec(name.slice(view.length))) || [];
      if (number && !kept.has(Number(number))) await db.dropCollection(name);
    }
  }
}
