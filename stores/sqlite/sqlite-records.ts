import type { KeyRange, Records, VaultRecord } from "../../commands/ports/vault.ts";
import type { SqliteFile } from "./database.ts";

export const RECORD_TABLES = `
  CREATE TABLE IF NOT EXISTS records (
    shelf TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, owner TEXT, PRIMARY KEY (shelf, key)
  ) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS records_by_owner ON records (owner) WHERE owner IS NOT NULL`;

interface Stored {
  readonly key: string;
  readonly value: string;
  readonly owner: string | null;
}

export class SqliteRecords implements Records {
  readonly #file: SqliteFile;

  constructor(file: SqliteFile) {
    this.#file = file;
  }

  async get<Value>(shelf: string, key: string): Promise<Value | undefined> {
    const text = await this.#file.read(() => this.#text(shelf, key));
    return text === undefined ? undefined : JSON.parse(text);
  }

  put<Value>(record: VaultRecord<Value>): Promise<void> {
    return this.#file.write(() => this.#put(record));
  }

  swap<Value>(record: VaultRecord<Value>, expected: Value | undefined): Promise<boolean> {
    return this.#file.write(() => {
      const isExpected = this.#text(record.shelf, record.key) === JSON.stringify(expected);
      if (isExpected) this.#put(record);
      return isExpected;
    });
  }

  async list<Value>(shelf: string, range: KeyRange): Promise<VaultRecord<Value>[]> {
    const select = `SELECT key, value, owner FROM records WHERE shelf = @shelf
      ${range.above === undefined ? "" : "AND key > @above"} ${range.below === undefined ? "" : "AND key < @below"}
      ORDER BY key ${range.descending ? "DESC" : ""} LIMIT @limit`;
    const rows = await this.#file.read(() => this.#file.sql(select).all({ ...range, shelf }) as Stored[]);
    return rows.map(({ key, value, owner }) => ({
      shelf,
      key,
      value: JSON.parse(value),
      ...(owner && { owner }),
    }));
  }

  async remove(shelf: string, keys: readonly string[]): Promise<void> {
    const remove = "DELETE FROM records WHERE shelf = ? AND key IN (SELECT value FROM json_each(?))";
    await this.#file.write(() => this.#file.sql(remove).run(shelf, JSON.stringify(keys)));
  }

  async removeOwnedBy(owner: string): Promise<void> {
    await this.#file.write(() => this.#file.sql("DELETE FROM records WHERE owner = ?").run(owner));
  }

  shelves(): Promise<string[]> {
    const select = "SELECT DISTINCT shelf FROM records ORDER BY shelf";
    return this.#file.read(() => this.#file.sql(select).pluck().all() as string[]);
  }

  #text(shelf: string, key: string): string | undefined {
    const select = this.#file.sql("SELECT value FROM records WHERE shelf = ? AND key = ?");
    return select.pluck().get(shelf, key) as string | undefined;
  }

  #put({ shelf, key, value, owner }: VaultRecord<unknown>): void {
    this.#file
      .sql("REPLACE INTO records VALUES (?, ?, ?, ?)")
      .run(shelf, key, JSON.stringify(value), owner ?? null);
  }
}
