import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Database from "better-sqlite3";
import { messageOf, type StoreName, Unavailable, Unusable } from "../../commands/ports/store-faults.ts";
import { WriteThread } from "./thread.ts";
import type { Order, Step } from "./write-thread.ts";

export interface Layout {
  readonly store: StoreName;
  /** Stored as the file's `user_version`. */
  readonly format: number;
  readonly pragmas: readonly string[];
  readonly tables: string;
  /** Brings a file of format 1 up to `format`, inside a transaction. */
  upgrade?(db: Database.Database): void;
  /** A file that has lost its end is still opened, for reading, so that its beginning can be saved. */
  readonly opensCutOff?: boolean;
}

const BUSY_MS = 5000;
const UPGRADE_MS = 600_000;

/** One SQLite file, which other processes may have open too. It is read here, and written on a thread. */
export class SqliteFile {
  readonly db: Database.Database;
  readonly #store: StoreName;
  readonly #thread: WriteThread;
  readonly #statements = new Map<string, Database.Statement>();

  constructor(file: string, layout: Layout) {
    this.#store = layout.store;
    this.#thread = new WriteThread({ file, pragmas: layout.pragmas, busyMs: BUSY_MS });
    let db: Database.Database | undefined;
    try {
      mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
      db = new Database(file, { timeout: BUSY_MS });
      setUp(db, file, layout);
      this.db = db;
    } catch (cause) {
      db?.close();
      if (cause instanceof Unusable) throw cause;
      db = layout.opensCutOff && isDamage(cause) ? openCutOff(file, layout) : undefined;
      if (db) {
        this.db = db;
        return;
      }
      const advice = isDamage(cause)
        ? "Restore it from a backup"
        : "Check that the data folder can be written to";
      throw new Unusable(`Cannot open ${file}: ${messageOf(cause)}. ${advice}.`, { cause });
    }
  }

  /** Prepared once. */
  sql(text: string): Database.Statement {
    const statement = this.#statements.get(text) ?? this.db.prepare(text);
    this.#statements.set(text, statement);
    return statement;
  }

  /** For when tables have been dropped. */
  forgetStatements(): void {
    this.#statements.clear();
  }

  /** Turns the driver's errors into the port's. */
  async read<T>(work: () => T): Promise<T> {
    try {
      return work();
    } catch (error) {
      const isStoreFault = error instanceof Database.SqliteError || !this.db.open;
      throw isStoreFault ? new Unavailable(this.#store, error) : error;
    }
  }

  /** All or nothing. `false` if a guard has stopped it. */
  write(transaction: readonly Step[]): Promise<boolean> {
    return this.#ask({ transaction });
  }

  /** The write-ahead log keeps old pages, deleted text and all, until it is cut back. */
  async emptyJournal(): Promise<void> {
    await this.#ask("empty-journal");
  }

  async close(): Promise<void> {
    this.db.close();
    await this.#thread.close();
  }

  async #ask(order: Order): Promise<boolean> {
    if (!this.db.open) throw new Unavailable(this.#store, "it has been closed");
    const answer = await this.#thread.ask(order);
    if (typeof answer === "boolean") return answer;
    const { code, message } = answer;
    throw code.startsWith("SQLITE")
      ? new Unavailable(this.#store, new Database.SqliteError(message, code))
      : new Error(message);
  }
}

export function isDamage(error: unknown): boolean {
  if (error instanceof Database.SqliteError) return /^SQLITE_(CORRUPT|NOTADB)/.test(error.code);
  return error instanceof Error && isDamage(error.cause);
}

/** SQLite refuses a file that is shorter than its header says, unless `writable_schema` is on. */
function openCutOff(file: string, { format }: Layout): Database.Database | undefined {
  const db = new Database(file, { timeout: BUSY_MS, readonly: true }).unsafeMode();
  try {
    db.pragma("writable_schema = ON");
    const hasTables = db.prepare("SELECT 1 FROM sqlite_schema").get() !== undefined;
    if (hasTables && db.pragma("user_version", { simple: true }) === format) return db;
  } catch {
    // The damage is of another kind, and the caller names it.
  }
  db.close();
  return undefined;
}

function setUp(db: Database.Database, file: string, { format, pragmas, tables, upgrade }: Layout): void {
  const found = db.pragma("user_version", { simple: true }) as number;
  if (found > format) {
    throw new Unusable(`${file} has format ${found}, and this Sysop Desk reads up to ${format}. Upgrade it.`);
  }
  // Only a new file takes this. Rows of a kilobyte waste less of a larger page, and split it less often.
  if (found === 0) db.pragma("page_size = 8192");
  switchToWal(db);
  for (const pragma of pragmas) db.pragma(pragma);
  if (found === format) return;
  // Another process may be upgrading the same file, which takes a while if it is large.
  db.pragma(`busy_timeout = ${found > 0 ? UPGRADE_MS : BUSY_MS}`);
  db.transaction(() => {
    if (db.pragma("user_version", { simple: true }) === 1 && format > 1) upgrade?.(db);
    db.exec(`${tables}; PRAGMA user_version = ${format}`);
  }).immediate();
  db.pragma(`busy_timeout = ${BUSY_MS}`);
  if (found > 0) db.pragma("wal_checkpoint(TRUNCATE)");
}

/** SQLite does not wait for the lock that this takes, so processes that start together must retry. */
function switchToWal(db: Database.Database): void {
  for (const deadline = Date.now() + BUSY_MS; ; ) {
    try {
      db.pragma("journal_mode = WAL");
      return;
    } catch (error) {
      const isBusy = error instanceof Database.SqliteError && error.code.startsWith("SQLITE_BUSY");
      if (!isBusy || Date.now() > deadline) throw error;
    }
  }
}
