import {
  type Db,
  MongoBulkWriteError,
  MongoClient,
  type MongoClientOptions,
  MongoError,
  MongoServerError,
} from "mongodb";
import { type StoreName, Unavailable, Unusable } from "../../commands/ports/store-faults.ts";
import { databaseOf, hostsOf, reasonOf } from "../server-url.ts";

export interface Layout {
  readonly store: StoreName;
  /** Added to the name of the URL's database. */
  readonly suffix: string;
  readonly format: number;
  setUp?(db: Db): Promise<unknown>;
}

const DUPLICATE_KEY = 11_000;
/** None of the driver's timeouts ends a large write that waits to drain into a socket that has closed. */
const DEADLINE_MS = 25_000;
/** Left alone, the driver keeps a caller waiting 30 s for a server that is down. The URL may set others. */
const DEFAULTS = {
  serverSelectionTimeoutMS: 3000,
  heartbeatFrequencyMS: 1000,
  connectTimeoutMS: 5000,
  socketTimeoutMS: 60_000,
} satisfies MongoClientOptions;

/** One database, with connections of its own, so that a rebuild's reads never queue before a post. */
export class MongoDatabase {
  readonly client: MongoClient;
  readonly db: Db;
  readonly #store: StoreName;

  /** Sets the database up if it is new. */
  static open(url: string, layout: Layout): Promise<MongoDatabase> {
    return MongoDatabase.#connected(url, layout, async (database) => {
      await database.#checkFormat(layout.format);
      await layout.setUp?.(database.db);
      return database;
    });
  }

  /** Asks without making it. */
  static exists(url: string, layout: Layout): Promise<boolean> {
    return MongoDatabase.#connected(url, layout, async (database) => {
      const collections = await database.db.listCollections({}, { nameOnly: true }).toArray();
      await database.close();
      return collections.length > 0;
    });
  }

  static async #connected<T>(
    url: string,
    layout: Layout,
    work: (database: MongoDatabase) => Promise<T>,
  ): Promise<T> {
    const database = new MongoDatabase(url, layout);
    try {
      await database.#checkReplicaSet(url);
      return await work(database);
    } catch (error) {
      await database.close();
      if (error instanceof Unusable) throw error;
      const advice =
        error instanceof MongoServerError
          ? `Check the URL, and that its user may read and write the database "${database.db.databaseName}"`
          : "Check that it is running, and that its replica set has been initiated and has a primary";
      throw new Unusable(`Cannot use MongoDB at ${hostsOf(url)}: ${reasonOf(error)}. ${advice}.`);
    }
  }

  private constructor(url: string, { store, suffix }: Layout) {
    this.#store = store;
    try {
      const name = databaseOf(url) + suffix;
      const unset = Object.entries(DEFAULTS).filter(
        ([option]) => !new RegExp(`[?&]${option}=`, "i").test(url),
      );
      this.client = new MongoClient(url, {
        ...Object.fromEntries(unset),
        appName: `sysop-desk ${name}`,
        readPreference: "primary",
        writeConcern: { w: "majority" },
      });
      this.db = this.client.db(name);
    } catch {
      // The driver's own message may quote the URL.
      throw new Unusable(
        "MongoDB's URL cannot be read. It looks like mongodb://user:password@host:27017/sysop?replicaSet=rs0.",
      );
    }
  }

  /** Turns the driver's errors into the port's. */
  async run<T>(work: () => Promise<T>): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const overdue = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Unavailable(this.#store, "it does not answer")), DEADLINE_MS);
    });
    try {
      return await Promise.race([work(), overdue]);
    } catch (error) {
      // A write to a socket that has just been closed fails with Node's own error, which the driver lets by.
      const isStoreFault = error instanceof MongoError || (error instanceof Error && "code" in error);
      throw isStoreFault ? new Unavailable(this.#store, error) : error;
    } finally {
      clearTimeout(timer);
    }
  }

  close(): Promise<void> {
    return this.client.close();
  }

  async #checkReplicaSet(url: string): Promise<void> {
    const hello = await this.db.command({ hello: 1 });
    if (hello.isWritablePrimary && (hello.setName || hello.msg === "isdbgrid")) return;
    if (hello.setName) {
      throw new Unusable(
        `MongoDB at ${hostsOf(url)} is not the primary. Name the whole replica set in the URL.`,
      );
    }
    const restart = hello.isreplicaset ? "" : 'start mongod with "--replSet rs0", then ';
    throw new Unusable(
      `MongoDB at ${hostsOf(url)} is not a replica set, which transactions need. One member is enough: ${restart}run "rs.initiate()" once in mongosh.`,
    );
  }

  async #checkFormat(format: number): Promise<void> {
    const stored = await this.db
      .collection<{ _id: string; version: number }>("about")
      .findOneAndUpdate({ _id: "format" }, { $setOnInsert: { version: format } }, { upsert: true });
    if (stored && stored.version > format) {
      throw new Unusable(
        `The database "${this.db.databaseName}" has format ${stored.version}, and this Sysop Desk reads up to ${format}. Upgrade it.`,
      );
    }
  }
}

/** `false` if what was to be inserted is there already, all of it or some. */
export async function inserted(insert: Promise<unknown>): Promise<boolean> {
  try {
    await insert;
    return true;
  } catch (error) {
    if (isOnlyDuplicates(error)) return false;
    throw error;
  }
}

/** A bulk write also reports a lost connection in its own class, with no errors listed. */
function isOnlyDuplicates(error: unknown): boolean {
  if (!(error instanceof MongoBulkWriteError)) {
    return error instanceof MongoServerError && error.code === DUPLICATE_KEY;
  }
  const codes = [error.writeErrors].flat().map(({ code }) => code);
  return (
    codes.length > 0 && codes.every((code) => code === DUPLICATE_KEY) && !error.result.getWriteConcernError()
  );
}
