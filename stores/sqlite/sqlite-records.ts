import type { KeyRange, Records, VaultRecord } from "../../commands/ports/vault.ts";
import { RecordValues } from "../record-values.ts";
import type { SqliteFile } from "./database.ts";

export const RECORD_TABLES = `
  CREATE TABLE IF NOT EXISTS records (
    shelf TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, owner TEXT, PRIMARY KEY (shelf, key)
  ) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS records_by_owner ON records (owner) WHERE owner IS NOT NULL`;

/** Records change, so SQLite moves them and leaves copies behind. Emptying the table overwrites every page that it had. */
export const REWRITE_RECORDS = `
  CREATE TABLE kept_records AS SELECT * FROM records;
  DELETE FROM records;
  INSERT INTO records SELECT * FROM kept_records;
  DROP TABLE kept_records`;

interface Stored {
  readonly key: string;
  readonly value: string;
  readonly owner: string | null;
}

export class SqliteRecords implements Records {
  readonly #file: SqliteFile;
  readonly #values = new RecordValues();

  constructor(file: SqliteFile) {
    this.#file = file;
  }

  async get<Value>(shelf: string, key: string): Promise<Value | undefined> {
    const select = "SELECT value FROM records WHERE shelf = ? AND key = ?";
    const text = await this.#file.read(
      () => this.#file.sql(select).pluck().get(shelf, key) as string | undefined,
    );
    return text === undefined ? undefined : this.#values.parse(shelf, key, text);
  }

  async put<Value>({ shelf, key, value, owner }: VaultRecord<Value>): Promise<void> {
    await this.#file.write([
      {
        sql: "REPLACE INTO records (value, owner, shelf, key) VALUES (?, ?, ?, ?)",
        rows: [[JSON.stringify(value), owner ?? null, shelf, key]],
      },
    ]);
  }

  swap<Value>(record: VaultRecord<Value>, expected: Value | undefined): Promise<boolean> {
    const insert = "INSERT OR IGNORE INTO records (value, owner, shelf, key) VALUES (?, ?, ?, ?)";
    const update = "UPDATE records SET value = ?, owner = ? WHERE shelf = ? AND key = ? AND value = ?";
    const { shelf, key, owner } = record;
    const before = expected === undefined ? [] : [this.#values.textOf(shelf, key, expected)];
    const values = [this.#values.toStore(record), owner ?? null, shelf, key, ...before];
    return this.#file.write([{ sql: expected === undefined ? insert : update, rows: [values], guard: true }]);
  }

  async list<Value>(shelf: string, range: KeyRange): Promise<VaultRecord<Value>[]> {
    const select = `SELECT key, value, owner FROM records WHERE shelf = @shelf
      ${range.above === undefined ? "" : "AND key > @above"} ${range.below === undefined ? "" : "AND key < @below"}
      ORDER BY key ${range.descending ? "DESC" : ""} LIMIT +@limit`;
    const rows = await this.#file.read(() => this.#file.sql(select).all({ ...range, shelf }) as Stored[]);
    return rows.map(({ key, value, owner }) => ({
      shelf,
      key,
      value: JSON.parse(value),
      ...(owner && { owner }),
    }));
  }

  async remove(shelf: string, keys: readonly string[]): Promise<void> {
    await this.#file.write([
      { sql: "DELETE FROM records WHERE shelf = ? AND key = ?", rows: keys.map((key) => [shelf, key]) },
    ]);
  }

  async ownedBy<Value>(owner: string): Promise<VaultRecord<Value>[]> {
    const select = "SELECT shelf, key, value FROM records WHERE owner = ?";
    const rows = await this.#file.read(() => this.#file.sql(select).all(owner) as VaultRecord<string>[]);
    return rows.map(({ shelf, key, value }) => ({ shelf, key, value: JSON.parse(value), owner }));
  }

  async removeOwnedBy(owner: string): Promise<void> {
    this.#values.clear();
    await this.#file.write([{ sql: "DELETE FROM records WHERE owner = ?", rows: [[owner]] }]);
  }

  shelves(): Promise<string[]> {
    const select = "SELECT DISTINCT shelf FROM records ORDER BY shelf";
    return this.#file.read(() => this.#file.sql(select).pluck().all() as string[]);
  }
}
