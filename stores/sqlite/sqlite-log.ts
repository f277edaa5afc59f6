import type { EventLog, LogRecord } from "../../commands/ports/event-log.ts";
import { SqliteFile } from "./database.ts";

const POLL_MS = 25;

const TABLES = `
  CREATE TABLE IF NOT EXISTS events (
    position INTEGER PRIMARY KEY, type TEXT NOT NULL, body TEXT NOT NULL, hash TEXT NOT NULL
  );
  CREATE TRIGGER IF NOT EXISTS no_update BEFORE UPDATE ON events
    BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END;
  CREATE TRIGGER IF NOT EXISTS no_delete BEFORE DELETE ON events
    BEGIN SELECT RAISE(ABORT, 'the log is append-only'); END`;

export class SqliteLog implements EventLog {
  readonly appendLimit = Number.POSITIVE_INFINITY;
  readonly #file: SqliteFile;

  constructor(path: string) {
    this.#file = new SqliteFile(path, {
      store: "log",
      format: 1,
      pragmas: ["synchronous = FULL"],
      tables: TABLES,
    });
  }

  append(records: readonly LogRecord[]): Promise<"appended" | "conflict"> {
    return this.#file.write(() => {
      if (records[0]?.position !== this.#head() + 1) return "conflict";
      const insert = this.#file.sql("INSERT INTO events VALUES (?, ?, ?, ?)");
      for (const { position, type, body, hash } of records) insert.run(position, type, body, hash);
      return "appended";
    });
  }

  read(after: number, limit: number): Promise<LogRecord[]> {
    const select =
      "SELECT position, type, body, hash FROM events WHERE position > ? ORDER BY position LIMIT ?";
    return this.#file.read(() => this.#file.sql(select).all(after, limit) as LogRecord[]);
  }

  head(): Promise<number> {
    return this.#file.read(() => this.#head());
  }

  watch(onGrowth: () => void): () => void {
    let seen: unknown;
    const timer = setInterval(async () => {
      // `data_version` changes when, and only when, another connection commits.
      const version = await this.#file
        .read(() => this.#file.sql("PRAGMA data_version").pluck().get())
        .catch(() => seen);
      if (version !== seen) onGrowth();
      seen = version;
    }, POLL_MS);
    return () => clearInterval(timer);
  }

  async close(): Promise<void> {
    this.#file.db.close();
  }

  #head(): number {
    return this.#file.sql("SELECT coalesce(max(position), 0) FROM events").pluck().get() as number;
  }
}
