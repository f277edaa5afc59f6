import type { CollectionSchema, Key, Query, Row } from "../../projections/runner/view-store.ts";
import type { SqliteFile } from "./database.ts";
import type { Step } from "./write-thread.ts";

const MOST_SPELLED_OUT = 16;
/** The driver binds a number as a float, which FTS5 takes for no rowid, and for no bound on one. */
const INTEGER = "CAST(? AS INTEGER)";

/** A view's collection as a table: the row as JSON, its indexed fields as columns, its words in FTS5. */
export class SqliteCollection {
  readonly #schema: CollectionSchema;
  readonly #name: string;
  readonly #table: string;
  readonly #words: string;
  readonly #terms: string;
  readonly #columns: readonly string[];

  constructor(name: string, schema: CollectionSchema) {
    this.#schema = schema;
    this.#name = name;
    this.#table = quote(name);
    this.#words = quote(`${name}.words`);
    this.#terms = quote(`${name}.terms`);
    this.#columns = [...new Set(schema.indexes?.flat())].filter((field) => field !== "key");
  }

  /** The script that makes its tables. */
  creation(): string {
    const key = this.#schema.key === "number" ? "INTEGER" : "TEXT";
    const columns = [`key ${key} PRIMARY KEY`, ...this.#columns.map(quote), "_row TEXT NOT NULL"];
    const indexes = (this.#schema.indexes ?? []).map((fields) => {
      // Every index ends in the rowid anyway.
      const indexed = fields.filter((field) => field !== "key" || key === "TEXT").map(quote);
      const name = quote(`${this.#name}.by.${fields.join(".")}`);
      return `CREATE INDEX ${name} ON ${this.#table} (${indexed.join(", ")}) WHERE ${indexed[0]} IS NOT NULL`;
    });
    const words = [
      `CREATE VIRTUAL TABLE ${this.#words} USING fts5(
        words, content = '', contentless_delete = 1, detail = none, tokenize = "ascii tokenchars '-_.:'")`,
      `CREATE VIRTUAL TABLE ${this.#terms} USING fts5vocab(${this.#words}, instance)`,
    ];
    return [
      `CREATE TABLE ${this.#table} (${columns.join(", ")})`,
      ...indexes,
      ...(this.#schema.words ? words : []),
    ].join(";");
  }

  writing(rows: ReadonlyMap<Key, Row | null>): Step[] {
    const put: unknown[][] = [];
    const removed: unknown[][] = [];
    const words: unknown[][] = [];
    const wordless: unknown[][] = [];
    // FTS5 writes a segment whenever a rowid is not above the last, so they go in rising order.
    const keys = this.#schema.words ? [...rows.keys()].sort((a, b) => Number(a) - Number(b)) : rows.keys();
    for (const key of keys) {
      const row = rows.get(key);
      if (row) put.push(this.#valuesOf(row));
      else removed.push([key]);
      if (row?.words) words.push([key, row.words.join(" ")]);
      else wordless.push([key]);
    }
    const ofRows = [
      { sql: `DELETE FROM ${this.#table} WHERE key = ?`, rows: removed },
      { sql: `REPLACE INTO ${this.#table} VALUES (?, ${"?, ".repeat(this.#columns.length)}?)`, rows: put },
    ];
    const ofWords = [
      { sql: `DELETE FROM ${this.#words} WHERE rowid = ${INTEGER}`, rows: wordless },
      { sql: `REPLACE INTO ${this.#words} (rowid, words) VALUES (${INTEGER}, ?)`, rows: words },
    ];
    return this.#schema.words ? [...ofRows, ...ofWords] : ofRows;
  }

  get<R extends Row>(file: SqliteFile, keys: readonly Key[]): R[] {
    const select = `SELECT _row FROM ${this.#table} WHERE key IN (SELECT value FROM json_each(?))`;
    return parseAll(file.sql(select).pluck().all(JSON.stringify(keys)));
  }

  find<R extends Row>(file: SqliteFile, query: Query): R[] {
    const match = this.#matchOf(file, query);
    const bound = match ? INTEGER : "?";
    const sort = match ? "w.rowid" : `t.${quote(query.sort ?? "key")}`;
    const tests: [string, unknown][] = [
      [`w.${this.#words} MATCH ?`, match],
      ...Object.entries(query.where ?? {}).map(([field, value]): [string, Key] => [
        `t.${quote(field)} = ?`,
        value,
      ]),
      [`${sort} > ${bound}`, query.above],
      [`${sort} < ${bound}`, query.below],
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

  #valuesOf(row: Row): unknown[] {
    const values: unknown[] = [row.key];
    for (const field of this.#columns) values.push(row[field as "key"] ?? null);
    values.push(JSON.stringify(row.words ? { ...row, words: undefined } : row));
    return values;
  }

  #matchOf(file: SqliteFile, { words = [], anyWord }: Query): string | undefined {
    const all = words.map(({ text, prefix }) => (prefix ? this.#beginningWith(file, text) : quote(text)));
    if (anyWord) all.push(anyOf(anyWord));
    return all.length > 0 ? all.join(" AND ") : undefined;
  }

  /**
   * For a prefix, FTS5 gathers every match before it gives the first, which is slow for a common
   * word in a large site. For whole words it streams. So a prefix of few words is spelled out.
   */
  #beginningWith(file: SqliteFile, prefix: string): string {
    const next = file.sql(`SELECT term FROM ${this.#terms} WHERE term >= ? LIMIT 1`).pluck();
    const found: string[] = [];
    for (
      let term = next.get(prefix);
      typeof term === "string" && term.startsWith(prefix);
      term = next.get(`${term} `)
    ) {
      if (found.push(term) > MOST_SPELLED_OUT) return `${quote(prefix)}*`;
    }
    return anyOf(found.length > 0 ? found : [prefix]);
  }
}

export function quote(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

function anyOf(words: readonly string[]): string {
  return `(${words.map(quote).join(" OR ")})`;
}

function parseAll<R>(texts: unknown[]): R[] {
  return texts.map((text) => JSON.parse(text as string));
}
