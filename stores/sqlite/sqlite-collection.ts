import type { CollectionSchema, Key, Query, Row } from "../../projections/runner/view-store.ts";
import type { SqliteFile } from "./database.ts";
import type { Step } from "./write-thread.ts";

const MOST_SPELLED_OUT = 16;
/** In characters. A batch of huge rows must not outgrow the longest string that Node can hold. */
const LONGEST_RUN = 2 ** 26;
/**
 * Values are given as JSON, as the rows' were, so that both are read alike. Bound directly, each
 * number would be a float, which FTS5 takes for no bound on a rowid.
 */
const VALUE = "(? ->> '$')";
const LISTED = "(SELECT value FROM json_each(?))";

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
    // No NOT NULL: with one, each REPLACE makes SQLite keep a journal of the pages that it touches.
    const columns = [`key ${key} PRIMARY KEY`, ...this.#columns.map(quote), "_row TEXT"];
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

  /** A batch goes over as one JSON text, which SQLite takes apart: cheaper than a statement a row. */
  writing(rows: ReadonlyMap<Key, Row | null>): Step[] {
    const put: Row[] = [];
    const removed: Key[] = [];
    rows.forEach((row, key) => void (row ? put.push(row) : removed.push(key)));
    // FTS5 writes a segment whenever a rowid is not above the last, so they go in rising order.
    if (this.#schema.words) put.sort((a, b) => Number(a.key) - Number(b.key));
    const [runs, gone] = [asJsonRuns(put), asJsonRuns(removed)];

    const fields = ["key", ...this.#columns].map((field) => `value ->> ${pathOf(field)}`).join(", ");
    const ofRows = [
      { sql: `DELETE FROM ${this.#table} WHERE key IN ${LISTED}`, rows: gone },
      {
        sql: `REPLACE INTO ${this.#table} SELECT ${fields}, json_remove(value, '$.words') FROM jsonb_each(?)`,
        rows: runs,
      },
    ];
    // To the tokenizer, a list's brackets, quotes and commas are just what stands between words.
    const words = "SELECT value ->> 'key', value ->> 'words' FROM jsonb_each(?)";
    const ofWords = [
      { sql: `DELETE FROM ${this.#words} WHERE rowid IN ${LISTED}`, rows: gone },
      { sql: `REPLACE INTO ${this.#words} (rowid, words) ${words}`, rows: runs },
    ];
    return this.#schema.words ? [...ofRows, ...ofWords] : ofRows;
  }

  get<R extends Row>(file: SqliteFile, keys: readonly Key[]): R[] {
    const select = `SELECT _row FROM ${this.#table} WHERE key IN ${LISTED}`;
    return parseAll(file.sql(select).pluck().all(JSON.stringify(keys)));
  }

  find<R extends Row>(file: SqliteFile, query: Query): R[] {
    const match = this.#matchOf(file, query);
    const sort = match ? "w.rowid" : `t.${quote(query.sort ?? "key")}`;
    const tests: [string, unknown][] = [
      [`w.${this.#words} MATCH ${VALUE}`, match],
      ...Object.entries(query.where ?? {}).map(([field, value]): [string, Key] => [
        `t.${quote(field)} = ${VALUE}`,
        value,
      ]),
      [`${sort} > ${VALUE}`, query.above],
      [`${sort} < ${VALUE}`, query.below],
    ];
    const given = tests.filter(([, value]) => value !== undefined);
    const conditions = [...given.map(([test]) => test), `${sort} IS NOT NULL`].join(" AND ");
    const source = match
      ? `${this.#words} w CROSS JOIN ${this.#table} t ON t.key = w.rowid`
      : `${this.#table} t`;
    const select = `SELECT _row FROM ${source} WHERE ${conditions} ORDER BY ${sort} ${query.descending ? "DESC" : ""} LIMIT +?`;
    const values = given.map(([, value]) => JSON.stringify(value));
    return parseAll(file.sql(select).pluck().all(values, query.limit));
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

function pathOf(field: string): string {
  return `'$.${JSON.stringify(field).replaceAll("'", "''")}'`;
}

/** The items as JSON lists, each the one value of a statement's run. Nearly always there is one. */
function asJsonRuns(items: readonly unknown[]): [string][] {
  if (items.length === 0) return [];
  try {
    const text = JSON.stringify(items);
    if (text.length <= LONGEST_RUN || items.length === 1) return [[text]];
  } catch (error) {
    if (!(error instanceof RangeError) || items.length === 1) throw error;
  }
  const half = items.length >> 1;
  return [...asJsonRuns(items.slice(0, half)), ...asJsonRuns(items.slice(half))];
}

function anyOf(words: readonly string[]): string {
  return `(${words.map(quote).join(" OR ")})`;
}

function parseAll<R>(texts: unknown[]): R[] {
  return texts.map((text) => JSON.parse(text as string));
}
