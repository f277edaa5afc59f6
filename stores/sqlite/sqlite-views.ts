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
import { quote, SqliteCollection } from "./sqlite-collection.ts";

const LAYOUT: Layout = {
  store: "views",
  format: 1,
  // A power cut may cost the last commits, checkpoints and all. The log gives them back.
  pragmas: ["synchronous = NORMAL", "secure_delete = ON", "cache_size = -65536", "wal_autocheckpoint = 8000"],
  tables: `CREATE TABLE IF NOT EXISTS generations (
    number INTEGER PRIMARY KEY AUTOINCREMENT, view TEXT NOT NULL, version INTEGER NOT NULL,
    live INTEGER NOT NULL DEFAULT 0, position INTEGER NOT NULL DEFAULT 0, hash TEXT NOT NULL DEFAULT '')`,
};

type StoredGeneration = Omit<Generation, "live" | "checkpoint"> & Anchor & { readonly live: number };

export class SqliteViews implements ViewStore {
  readonly #path: string;
  #file: SqliteFile;

  constructor(path: string) {
    this.#path = path;
    try {
      this.#file = new SqliteFile(path, LAYOUT);
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.#file = this.#startAfresh();
    }
  }

  generations(): Promise<Generation[]> {
    return this.#mending("read", (file) => {
      const stored = file.sql("SELECT * FROM generations ORDER BY number").all() as StoredGeneration[];
      return stored.map(({ live, position, hash, ...rest }) => ({
        ...rest,
        live: live === 1,
        checkpoint: { position, hash },
      }));
    }).catch((error) => (error instanceof GenerationGone ? [] : Promise.reject(error)));
  }

  create(schema: ViewSchema): Promise<Generation> {
    const { name: view, version } = schema;
    return this.#mending("write", (file) => {
      // Numbered by the clock, so that not even a file that was started afresh uses a number again.
      const insert = `INSERT INTO generations (number, view, version) VALUES
        (max(?, coalesce((SELECT seq + 1 FROM sqlite_sequence WHERE name = 'generations'), 0)), ?, ?)`;
      const number = Number(file.sql(insert).run(BigInt(Date.now()), view, version).lastInsertRowid);
      for (const collection of collectionsOf(schema, number).values()) collection.create(file);
      return { view, number, version, live: false, checkpoint: { position: 0, hash: "" } };
    });
  }

  open(schema: ViewSchema, generation: number): GenerationStore {
    const collections = collectionsOf(schema, generation);
    const named = (name: string): SqliteCollection => {
      const collection = collections.get(name);
      if (!collection) throw new Error(`The view "${schema.name}" declares no collection "${name}".`);
      return collection;
    };
    return {
      get: (name, keys) => this.#mending("read", (file) => named(name).get(file, keys)),
      find: (name, query) => this.#mending("read", (file) => named(name).find(file, query)),
      commit: (from: number, to: Anchor, writes: Writes) =>
        this.#mending("write", (file) => {
          const advance = file.sql(
            "UPDATE generations SET position = ?, hash = ? WHERE number = ? AND position = ?",
          );
          if (advance.run(to.position, to.hash, generation, from).changes === 0) return false;
          for (const [name, rows] of writes) if (rows.size > 0) named(name).write(file, rows);
          return true;
        }),
    };
  }

  promote(view: string, generation: number): Promise<void> {
    return this.#mending("write", (file) => {
      if (file.sql("UPDATE generations SET live = 1 WHERE number = ?").run(generation).changes === 0) return;
      const older = file.sql("SELECT number FROM generations WHERE view = ? AND number < ?").pluck();
      for (const number of older.all(view, generation) as number[]) dropGeneration(file, view, number);
    });
  }

  drop(view: string, generation: number): Promise<void> {
    return this.#mending("write", (file) => dropGeneration(file, view, generation));
  }

  /** FTS5 only marks words as deleted. Merging its segments is what drops them. */
  scrub(view: string): Promise<void> {
    return this.#mending("read", (file) => {
      for (const table of tablesOf(file, `${view}.`).filter((name) => name.endsWith(".words"))) {
        file.db.exec(`INSERT INTO ${quote(table)} (${quote(table)}) VALUES ('optimize')`);
      }
      file.emptyWal();
    });
  }

  async close(): Promise<void> {
    this.#file.db.close();
  }

  /** Views can always be made again, so a damaged file is thrown away rather than reported. */
  async #mending<T>(mode: "read" | "write", work: (file: SqliteFile) => T): Promise<T> {
    const file = this.#file;
    try {
      return await file[mode](() => work(file));
    } catch (error) {
      if (isDamage(error) && file === this.#file) {
        file.db.close();
        this.#file = this.#startAfresh();
      }
      const isGone = isDamage(error) || /no such table|vtable constructor failed/.test(String(error));
      throw isGone ? new GenerationGone() : error;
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
      new SqliteCollection(`${view.name}.${generation}.${name}`, schema),
    ]),
  );
}

/** FTS5's own tables are left out: they go with the one that they serve. */
function tablesOf(file: SqliteFile, prefix: string): string[] {
  const tables = file.db.pragma("table_list") as { name: string; type: string }[];
  return tables
    .filter(({ name, type }) => name.startsWith(prefix) && type !== "shadow")
    .map(({ name }) => name);
}

function dropGeneration(file: SqliteFile, view: string, generation: number): void {
  file.sql("DELETE FROM generations WHERE number = ?").run(generation);
  for (const table of tablesOf(file, `${view}.${generation}.`)) file.db.exec(`DROP TABLE ${quote(table)}`);
  file.forgetStatements();
}
