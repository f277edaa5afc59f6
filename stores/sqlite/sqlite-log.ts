import type { EventLog, LogRecord } from "../../commands/ports/event-log.ts";
import { DamagedLog } from "../../commands/ports/store-faults.ts";
import { isDamage, SqliteFile } from "./database.ts";

const POLL_MS = 25;

const TABLES = `
  CREATE TABLE IF NOT EXISTS events (
    position INTEGER PRIMARY KEY, type TEXT NOT NULL, body TEXT NOT NULL, hash TEXT NOT NULL
  );
  CREATE TRIGGER IF NOT EXISTS no_update BEFORE UPDATE ON events
    BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;
  CREATE TRIGGER IF NOT EXISTS no_delete BEFORE DELETE ON events
    BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END`;

const HEAD = "SELECT coalesce(max(position), 0) FROM events";
const SELECT = "SELECT position, type, body, hash FROM events WHERE position > ? ORDER BY position LIMIT +?";

type Stored = [position: number, type: string, body: string, hash: string];

export class SqliteLog implements EventLog {
  readonly appendLimit = Number.POSITIVE_INFINITY;
  readonly #file: SqliteFile;
  /** The end of this process's own last append, which is no news to it. */
  #appended = 0;

  constructor(path: string) {
    this.#file = new SqliteFile(path, {
      store: "log",
      format: 1,
      pragmas: ["synchronous = FULL", "cache_size = -2048"],
      tables: TABLES,
      opensCutOff: true,
    });
  }

  async append(records: readonly LogRecord[]): Promise<"appended" | "conflict"> {
    const [first, ...rest] = records.map(
      ({ position, type, body, hash }): Stored => [position, type, body, hash],
    );
    if (!first) return "conflict";
    const isAppended = await this.#file.write([
      {
        sql: `INSERT INTO events SELECT ?, ?, ?, ? WHERE (${HEAD}) = ?`,
        rows: [[...first, first[0] - 1]],
        guard: true,
      },
      { sql: "INSERT INTO events VALUES (?, ?, ?, ?)", rows: rest },
    ]);
    if (isAppended) this.#appended = first[0] + rest.length;
    return isAppended ? "appended" : "conflict";
  }

  async read(after: number, limit: number): Promise<LogRecord[]> {
    try {
      const rows = await this.#file.read(() => this.#file.sql(SELECT).raw().all(after, limit) as Stored[]);
      return rows.map(([position, type, body, hash]) => ({ position, type, body, hash }));
    } catch (error) {
      throw isDamage(error) ? this.#damageAfter(after) : error;
    }
  }

  async head(): Promise<number> {
    try {
      return await this.#file.read(() => this.#file.sql(HEAD).pluck().get() as number);
    } catch (error) {
      throw isDamage(error) ? this.#damageAfter(0) : error;
    }
  }

  watch(onGrowth: () => void): () => void {
    let seen = 0;
    const timer = setInterval(async () => {
      const head = await this.head().catch(() => seen);
      if (head !== seen && head !== this.#appended) onGrowth();
      seen = head;
    }, POLL_MS);
    return () => clearInterval(timer);
  }

  close(): Promise<void> {
    return this.#file.close();
  }

  /** SQLite says only that some page is malformed. Reading row by row finds where the log breaks off. */
  #damageAfter(after: number): DamagedLog {
    let last = after;
    try {
      for (const [position] of this.#file.sql(SELECT).raw().iterate(after, -1) as Iterable<Stored>) {
        last = position;
      }
    } catch {
      // That is the damage, and `last` is how far it could be read.
    }
    return new DamagedLog(last + 1, "the file cannot be read from there on");
  }
}
