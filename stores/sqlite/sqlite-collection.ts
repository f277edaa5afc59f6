import type { CollectionSchema, Key, Query, Row } from "../../projections/runner/view-store.ts";
import type { SqliteFile } from "./database.ts";

/** A view's collection as a table: the row as JSON, its indexed fields as columns, its words in FTS5. */
export class SqliteCollection {
  readonly #schema: CollectionSchema;
  readonly #name: string;
  readonly #table: string;
  readonly #words: string;
  readonly #columns: readonly string[];

  constructor(name: string, schema: CollectionSchema) {
    this.#schema = schema;
    this.#name = name;
    this.#table = quote(name);
    this.#words = quote(`${name}.words`);
    this.#columns = [...new Set(schema.indexes?.flat())].filter((field) => field !== "key");
  }

  create(file: SqliteFile): void {
    const key = this.#schema.key === "number" ? "INTEGER" : "TEXT";
    const columns = [`key ${key} PRIMARY KEY`, ...this.#columns.map(quote), "_row TEXT NOT NULL"];
    file.db.exec(`CREATE TABLE ${this.#table} (${columns.join(", ")})`);
    for (const fields of this.#schema.indexes ?? []) {
      // Every index ends in the rowid anyway.
      const indexed = fields.filter((field) => field !== "key" || key === "TEXT").map(quote);
      const name = quote(`${this.#name}.by.${fields.join(".")}`);
      file.db.exec(
        `CREATE INDEX ${name} ON ${this.#table} (${indexed.join(", ")}) WHERE ${indexed[0]} IS NOT NULL`,
      );
    }
    if (this.#schema.words) {
      file.db.exec(`CREATE VIRTUAL TABLE ${this.#words} USING fts5(
        words, content = '', contentless_delete = 1, detail = none, tokenize = "ascii tokenchars '-_.:'")`);
    }
  }

  write(file: SqliteFile, rows: ReadonlyMap<Key, Row | null>): void {
    const put = file.sql(`REPLACE INTO ${this.#table} VALUES (?, ${"?, ".repeat(this.#columns.length)}?)`);
    const remove = file.sql(`DELETE FROM ${this.#table} WHERE key = ?`);
    for (const [key, row] of rows) {
      if (!row) {
        remove.run(key);
        continue;
      }
      const values = this.#columns.map((field) => row[field as "key"] ?? null);
      put.run(key, values, JSON.stringify(row.words ? { ...row, words: undefined } : row));
    }
    if (this.#schema.words) this.#writeWords(file, rows as ReadonlyMap<number, Row | null>);
  }

  get<R extends Row>(file: SqliteFile, keys: readonly Key[]): R[] {
    const select = `SELECT _row FROM ${this.#table} WHERE key IN (SELECT value FROM json_each(?))`;
    return parseAll(file.sql(select).pluck().all(JSON.stringify(keys)));
  }

  find<R extends Row>(file: SqliteFile, query: Query): R[] {
    const match = matchOf(query);
    const sort = match ? "w.rowid" : `t.${quote(query.sort ?? "key")}`;
    const tests: [string, unknown][] = [
      [`w.${this.#words} MATCH ?`, match],
      ...Object.entries(query.where ?? {}).map(([field, value]): [string, Key] => [
        `t.${quote(field)} = ?`,
        value,
      ]),
      [`${sort} > ?`, exact(query.above)],
      [`${sort} < ?`, exact(query.below)],
    ];
    const given = tests.filter(([, value]) => value !== undefined);
    const conditions = [...given.map(([test]) => test), `${sort} IS NOT NULL`].join(" AND ");
    const source = match
      ? `${this.#words} w CROSS JOIN ${this.#table} t ON t.key = w.rowid`
      : `${this.#table} t`;
    const select = `SELECT _row FROM ${source} WHERE ${conditions} ORDER BY ${sort} ${query.descending ? "DESC" : ""} LIMIT +?`;
    return parseAll(
      file
        .sql(select)
        .pluck()
        .all(
          given.map(([, value]) => value),
          query.limit,
        ),
    );
  }

  /** FTS5 writes a segment whenever a rowid is not above the last, so they go in rising order. */
  #writeWords(file: SqliteFile, rows: ReadonlyMap<number, Row | null>): void {
    const put = file.sql(`REPLACE INTO ${this.#words} (rowid, words) VALUES (?, ?)`);
    const remove = file.sql(`DELETE FROM ${this.#words} WHERE rowid = ?`);
    for (const key of [...rows.keys()].sort((a, b) => a - b)) {
      const words = rows.get(key)?.words;
      if (words) put.run(exact(key), words.join(" "));
      else remove.run(exact(key));
    }
  }
}

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

/** The driver binds a number as a float, which FTS5 takes for no rowid and no bound on one. */
function exact(key: Key | undefined): Key | bigint | undefined {
  return Number.isSafeInteger(key) ? BigInt(key as number) : key;
}

function matchOf({ words = [], anyWord }: Query): string | undefined {
  const all = words.map(({ text, prefix }) => quote(text) + (prefix ? "*" : ""));
  if (anyWord) all.push(`(${anyWord.map(quote).join(" OR ")})`);
  return all.length > 0 ? all.join(" AND ") : undefined;
}

function parseAll<R>(texts: unknown[]): R[] {
  return texts.map((text) => JSON.parse(text as string));
}
