import { rmSync } from "node:fs";
import type { Anchor } from "../../domain/change.ts";
import {
  type Generation,
  GenerationGone,
  type GenerationStore,
  type ViewSchema,
  type ViewStore,
  type Writes,
} from "../../projections/runner/view-store.ts";
import { isDamage, type Layout, SqliteFile } from "./database.ts";
import { quote } from "./sql.ts";
import { SqliteCollection } from "./sqlite-collection.ts";
import { SqliteWords } from "./sqlite-words.ts";
import type { Step } from "./write-thread.ts";

const LAYOUT: Layout = {
  store: "views",
  format: 2,
  // Views can always be made again.
  upgrade(db) {
    const tables = db.prepare(
      "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type IN ('table', 'virtual')",
    );
    for (const name of tables.pluck().all() as string[]) {
      if (name.includes(".")) db.exec(`DROP TABLE ${quote(name)}`);
    }
    db.exec("DELETE FROM generations");
  },
  // A power cut may cost the last commits, checkpoints and all. The log gives them back.
  pragmas: ["synchronous = NORMAL", "secure_delete = ON", "cache_size = -8192", "wal_autocheckpoint = 4000"],
  tables: `CREATE TABLE IF NOT EXISTS generations (
    number INTEGER PRIMARY KEY AUTOINCREMENT, view TEXT NOT NULL, version INTEGER NOT NULL,
    live INTEGER NOT NULL DEFAULT 0, position INTEGER NOT NULL DEFAULT 0, hash TEXT NOT NULL DEFAULT '')`,
};

type StoredGeneration = Omit<Generation, "live" | "checkpoint"> & Anchor & { readonly live: number };

export class SqliteViews implements ViewStore {
  readonly #path: string;
  /** The views that are known to hold no text from the vault. */
  readonly #harmless = new Set<string>();
  #file: SqliteFile;
  #replacing: Promise<void> | undefined;

  constructor(path: string) {
    this.#path = path;
    try {
      this.#file = new SqliteFile(path, LAYOUT);
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.#file = this.#startAfresh();
    }
  }

  async generations(): Promise<Generation[]> {
    const select = "SELECT * FROM generations ORDER BY number";
    const stored = await this.#read((file) => file.sql(select).all() as StoredGeneration[]).catch((error) =>
      error instanceof GenerationGone ? [] : Promise.reject(error),
    );
    return stored.map(({ live, position, hash, ...rest }) => ({
      ...rest,
      live: live === 1,
      checkpoint: { position, hash },
    }));
  }

  async create(schema: ViewSchema): Promise<Generation> {
    const { name: view, version } = schema;
    const latest = "SELECT coalesce(max(seq), 0) FROM sqlite_sequence WHERE name = 'generations'";
    for (;;) {
      // Numbered by the clock, so that not even a file that was started afresh uses a number again.
      const number = Math.max(
        Date.now(),
        (await this.#read((file) => file.sql(latest).pluck().get() as number)) + 1,
      );
      const insert = `INSERT INTO generations (number, view, version) SELECT ?, ?, ? WHERE (${latest}) < ?`;
      const tables = Array.from(collectionsOf(schema, number).values(), (collection) => ({
        sql: collection.creation(),
      }));
      if (
        await this.#write([{ sql: insert, rows: [[number, view, version, number]], guard: true }, ...tables])
      ) {
        return { view, number, version, live: false, checkpoint: { position: 0, hash: "" } };
      }
    }
  }

  open(schema: ViewSchema, generation: number): GenerationStore {
    if (!schema.holdsContent) this.#harmless.add(schema.name);
    const collections = collectionsOf(schema, generation);
    const named = (name: string): SqliteCollection => {
      const collection = collections.get(name);
      if (!collection) throw new Error(`The view "${schema.name}" declares no collection "${name}".`);
      return collection;
    };
    const advance = "UPDATE generations SET position = ?, hash = ? WHERE number = ? AND position = ?";
    return {
      get: (name, keys) => this.#read((file) => named(name).get(file, keys)),
      find: (name, query) => this.#read((file) => named(name).find(file, query)),
      commit: async (from: number, to: Anchor, writes: Writes) =>
        this.#mending(async (file) => {
          const steps = await file.read(() =>
            [...writes].flatMap(([name, rows]) => (rows.size > 0 ? named(name).writing(file, rows) : [])),
          );
          return file.write([
            { sql: advance, rows: [[to.position, to.hash, generation, from]], guard: true },
            ...steps,
          ]);
        }).catch((error) => (error instanceof GenerationGone ? false : Promise.reject(error))),
    };
  }

  async promote(view: string, generation: number): Promise<void> {
    const older = (await this.generations()).filter(
      (other) => other.view === view && other.number < generation,
    );
    const drops = await Promise.all(older.map(({ number }) => this.#dropping(view, number)));
    await this.#write([
      { sql: "UPDATE generations SET live = 1 WHERE number = ?", rows: [[generation]], guard: true },
      ...drops.flat(),
    ]);
  }

  async scrub(view: string): Promise<void> {
    for (const table of await this.#tables(`${view}.`)) {
      const [, collection] = /^(.*)\.shards$/.exec(table) ?? [];
      if (collection)
        await this.#mending((file) => new SqliteWords(collection, { key: "number" }, true).scrub(file));
    }
    await this.#mending((file) => file.emptyJournal());
  }

  close(): Promise<void> {
    return this.#file.close();
  }

  async #dropping(view: string, generation: number): Promise<Step[]> {
    const tables = await this.#tables(`${view}.${generation}.`);
    this.#file.forgetStatements();
    return [
      { sql: "DELETE FROM generations WHERE number = ?", rows: [[generation]] },
      ...tables.map((table) => ({
        sql: `DROP TABLE IF EXISTS ${quote(table)}`,
        leavesTraces: this.#harmless.has(view),
      })),
    ];
  }

  /** FTS5's own tables are left out: they go with the one that they serve. */
  #tables(prefix: string): Promise<string[]> {
    const select =
      "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB '*.words_*' ORDER BY name";
    return this.#read((file) =>
      (file.sql(select).pluck().all() as string[]).filter((name) => name.startsWith(prefix)),
    );
  }

  #read<T>(work: (file: SqliteFile) => T): Promise<T> {
    return this.#mending((file) => file.read(() => work(file)));
  }

  #write(steps: readonly Step[]): Promise<boolean> {
    return this.#mending((file) => file.write(steps));
  }

  /** Views can always be made again, so a damaged file is thrown away rather than reported. */
  async #mending<T>(work: (file: SqliteFile) => Promise<T>): Promise<T> {
    await this.#replacing;
    const file = this.#file;
    try {
      return await work(file);
    } catch (error) {
      if (isDamage(error) && file === this.#file) this.#replacing ??= this.#replace();
      const isGone = isDamage(error) || /no such (fts5 )?table|vtable constructor failed/.test(String(error));
      throw isGone || this.#replacing ? new GenerationGone() : error;
    }
  }

  async #replace(): Promise<void> {
    try {
      await this.#file.close();
      this.#file = this.#startAfresh();
    } finally {
      this.#replacing = undefined;
    }
  }

  #startAfresh(): SqliteFile {
    for (const suffix of ["", "-wal", "-shm"]) rmSync(this.#path + suffix, { force: true });
    return new SqliteFile(this.#path, LAYOUT);
  }
}

function collectionsOf(view: ViewSchema, generation: number): Map<string, SqliteCollection> {
  const entries = Object.entries(view.collections);
  return new Map(
    entries.map(([name, schema]) => [
      name,
      new SqliteCollection(`${view.name}.${generation}.${name}`, schema, view.holdsContent),
    ]),
  );
}
