import type { CollectionSchema, Key, Query, Row } from "../../projections/runner/view-store.ts";
import type { SqliteFile } from "./database.ts";
import { parseRow, SHORTEST_PACKED } from "./row-packing.ts";
import { asJsonRuns, LISTED, quote } from "./sql.ts";
import { SqliteWords } from "./sqlite-words.ts";
import type { Step } from "./write-thread.ts";

/**
 * Values are given as JSON, as the rows' were, so that both are read alike. Bound directly, each
 * number would be a float, which FTS5 takes for no bound on a rowid.
 */
const VALUE = "(? ->> '$')";

/** A view's collection as a table: the row as JSON, its indexed fields as columns, its words in FTS5. */
export class SqliteCollection {
  readonly words: SqliteWords | undefined;
  readonly #schema: CollectionSchema;
  readonly #name: string;
  readonly #table: string;
  readonly #columns: readonly string[];

  constructor(name: string, schema: CollectionSchema, holdsContent = false) {
    this.words = schema.words ? new SqliteWords(name, schema, holdsContent) : undefined;
    this.#schema = schema;
    this.#name = name;
    this.#table = quote(name);
    this.#columns = [...new Set(schema.indexes?.flat())].filter((field) => field !== "key");
  }

  /** The script that makes its tables. */
  creation(): string {
    const key = this.#schema.key === "number" ? "INTEGER" : "TEXT";
    // No NOT NULL: with one, each REPLACE makes SQLite keep a journal of the pages that it touches.
    const columns = [`key ${key} PRIMARY KEY`, ...this.#columns.map(quote), "_row"];
    const indexes = (this.#schema.indexes ?? []).map((fields) => {
      // Every index ends in the rowid anyway.
      const indexed = fields.filter((field) => field !== "key" || key === "TEXT").map(quote);
      const name = quote(`${this.#name}.by.${fields.join(".")}`);
      return `CREATE INDEX ${name} ON ${this.#table} (${indexed.join(", ")}) WHERE ${indexed[0]} IS NOT NULL`;
    });
    return [
      `CREATE TABLE ${this.#table} (${columns.join(", ")})`,
      ...indexes,
      this.words?.creation() ?? "",
    ].join(";");
  }

  /** A batch goes over as one JSON text, which SQLite takes apart: cheaper than a statement a row. */
  writing(file: SqliteFile, rows: ReadonlyMap<Key, Row | null>): Step[] {
    const put: Row[] = [];
    const removed: Key[] = [];
    rows.forEach(
      (row, key) => void (row ? put.push(row.words ? { ...row, words: undefined } : row) : removed.push(key)),
    );
    const fields = ["key", ...this.#columns].map((field) => `value ->> ${pathOf(field)}`).join(", ");
    const stored = `iif(length(value) < ${SHORTEST_PACKED}, json(value), pack_row(json(value)))`;
    return [
      ...(this.words?.writing(file, this.#table, rows) ?? []),
      { sql: `DELETE FROM ${this.#table} WHERE key IN ${LISTED}`, rows: asJsonRuns(removed) },
      {
        sql: `REPLACE INTO ${this.#table} SELECT ${fields}, ${stored} FROM jsonb_each(?)`,
        rows: asJsonRuns(put),
      },
    ];
  }

  get<R extends Row>(file: SqliteFile, keys: readonly Key[]): R[] {
    const select = `SELECT _row FROM ${this.#table} WHERE key IN ${LISTED}`;
    return file
      .sql(select)
      .pluck()
      .all(JSON.stringify(keys))
      .map(parseRow<R>);
  }

  find<R extends Row>(file: SqliteFile, query: Query): R[] {
    if (!this.words || !(query.words?.length || query.anyWord)) return this.#select(file, query);
    const found: R[] = [];
    for (const words of this.words.matches(file, query)) {
      for (const row of this.#select<R>(file, { ...query, limit: query.limit - found.length }, words))
        found.push(row);
      if (found.length >= query.limit) break;
    }
    return found;
  }

  #select<R extends Row>(file: SqliteFile, query: Query, words?: { table: string; match: string }): R[] {
    const sort = words ? "w.rowid" : `t.${quote(query.sort ?? "key")}`;
    const tests: [string, unknown][] = [
      [`w.${words?.table} MATCH ${VALUE}`, words?.match],
      ...Object.entries(query.where ?? {}).map(([field, value]): [string, Key] => [
        `t.${quote(field)} = ${VALUE}`,
        value,
      ]),
      [`${sort} > ${VALUE}`, query.above],
      [`${sort} < ${VALUE}`, query.below],
    ];
    const given = tests.filter(([, value]) => value !== undefined);
    const conditions = [...given.map(([test]) => test), `${sort} IS NOT NULL`].join(" AND ");
    const source = words
      ? `${words.table} w CROSS JOIN ${this.#table} t ON t.key = w.rowid`
      : `${this.#table} t`;
    const order = `${sort} ${query.descending ? "DESC" : ""}`;
    const select = `SELECT _row FROM ${source} WHERE ${conditions} ORDER BY ${order} LIMIT +? OFFSET +?`;
    const values = given.map(([, value]) => JSON.stringify(value));
    return file
      .sql(select)
      .pluck()
      .all(values, query.limit, query.skip ?? 0)
      .map(parseRow<R>);
  }
}

function pathOf(field: string): string {
  return `'$.${JSON.stringify(field).replaceAll("'", "''")}'`;
}
