import type { CollectionSchema, Key, Query, Row, Word } from "../../projections/runner/view-store.ts";
import type { SqliteFile } from "./database.ts";
import { asJsonRuns, LISTED, quote } from "./sql.ts";
import type { Step } from "./write-thread.ts";

const MOST_SPELLED_OUT = 64;
/** FTS5 drops a deleted word only by rewriting its whole index. So an index of people's words is in shards of this many keys. */
const SHARD_KEYS = 2 ** 17;
/** Of the index's pages, in one transaction: about a fiftieth of a second's work. */
const MERGED_AT_ONCE = 100;

/** The words of a collection's rows, in FTS5 tables. Each shard has the words of a run of keys. */
export class SqliteWords {
  readonly #name: string;
  readonly #shards: string;
  readonly #inOrder: boolean;
  readonly #shardKeys: number;

  constructor(name: string, schema: CollectionSchema, holdsContent: boolean) {
    this.#name = name;
    this.#shards = quote(`${name}.shards`);
    this.#inOrder = schema.words === "in-order";
    this.#shardKeys = holdsContent ? SHARD_KEYS : Number.POSITIVE_INFINITY;
  }

  /** `removals` counts the commits that have replaced or removed a row since the shard was last scrubbed. */
  creation(): string {
    return `CREATE TABLE ${this.#shards} (number INTEGER PRIMARY KEY, removals INTEGER NOT NULL DEFAULT 0)`;
  }

  /** These go before the steps that write the rows themselves, which are in `table`. */
  writing(file: SqliteFile, table: string, rows: ReadonlyMap<Key, Row | null>): Step[] {
    const known = file.sql(`SELECT number FROM ${this.#shards}`).pluck().all();
    const byShard = new Map<number, number[]>();
    // FTS5 writes a segment whenever a rowid is not above the last, so they go in rising order.
    for (const key of Array.from(rows.keys(), Number).sort((a, b) => a - b)) {
      const shard = this.#shardOf(key);
      if (!byShard.get(shard)?.push(key)) byShard.set(shard, [key]);
    }
    return [...byShard].flatMap(([shard, keys]) => {
      const words = this.#tableOf(shard);
      const put: [number, string][] = [];
      const removed: number[] = [];
      for (const key of keys) {
        const row = rows.get(key);
        if (row) put.push([key, row.words?.join(" ") ?? ""]);
        else removed.push(key);
      }
      const noteRemovals = `UPDATE ${this.#shards} SET removals = removals + 1
        WHERE number = ? AND EXISTS (SELECT 1 FROM ${table} WHERE key IN ${LISTED})`;
      return [
        ...(known.includes(shard) ? [] : [{ sql: this.#shardCreation(shard) }]),
        { sql: noteRemovals, rows: Number.isFinite(this.#shardKeys) ? [[shard, JSON.stringify(keys)]] : [] },
        {
          sql: `DELETE FROM ${words} WHERE rowid IN ${LISTED}`,
          rows: asJsonRuns(removed),
        },
        {
          sql: `REPLACE INTO ${words} (rowid, words) SELECT value ->> 0, value ->> 1 FROM jsonb_each(?)`,
          rows: asJsonRuns(put),
        },
      ];
    });
  }

  /** The tables to look in, in the query's order, each with the FTS5 expression for it. */
  *matches(file: SqliteFile, query: Query): Generator<{ table: string; match: string }> {
    const {
      words = [],
      anyWord,
      above,
      below,
      hints: { phrases = [], anyOf = [], without = [] } = {},
    } = query;
    const first = above === undefined ? Number.NEGATIVE_INFINITY : this.#shardOf(Number(above));
    const last = below === undefined ? Number.POSITIVE_INFINITY : this.#shardOf(Number(below));
    const select = `SELECT number FROM ${this.#shards} WHERE number BETWEEN ? AND ? ORDER BY number`;
    const shards = file.sql(select).pluck().all(first, last) as number[];
    for (const shard of query.descending ? shards.reverse() : shards) {
      const required = [
        ...words.map((word) => this.#matchOf(file, shard, word)),
        ...[...(anyWord ? [anyWord] : []), ...anyOf].map((some) => joined(some, "OR")),
        ...(this.#inOrder ? phrases.map((phrase) => joined(phrase, "+")) : []),
      ];
      const excluded = without.map((all) => joined(all, "AND")).join(" OR ");
      const match = `(${required.join(" AND ")})${excluded && ` NOT (${excluded})`}`;
      yield { table: this.#tableOf(shard), match };
    }
  }

  /** FTS5 only marks words as deleted. Merging a shard's segments drops them, and is done in steps that let other writes in. */
  async scrub(file: SqliteFile): Promise<void> {
    const select = `SELECT number, removals FROM ${this.#shards} WHERE removals > 0`;
    const shards = await file.read(() => file.sql(select).all() as { number: number; removals: number }[]);
    for (const { number, removals } of shards) {
      const words = this.#tableOf(number);
      const merge = (pages: number): Promise<boolean> =>
        file.write([
          {
            sql: `INSERT INTO ${words} (${words}, rank) VALUES ('merge', ${pages})`,
            rows: [[]],
            guard: "more",
          },
        ]);
      // A negative number of pages begins a merge of all segments, and a positive one goes on with it.
      for (let hasWorked = await merge(-MERGED_AT_ONCE); hasWorked; ) hasWorked = await merge(MERGED_AT_ONCE);
      const done = `UPDATE ${this.#shards} SET removals = 0 WHERE number = ? AND removals = ?`;
      await file.write([{ sql: done, rows: [[number, removals]] }]);
    }
  }

  #shardOf(key: number): number {
    return Math.floor(key / this.#shardKeys) || 0;
  }

  #tableOf(shard: number, part = "words"): string {
    return quote(`${this.#name}.${shard}.${part}`);
  }

  #shardCreation(shard: number): string {
    const words = this.#tableOf(shard);
    return `CREATE VIRTUAL TABLE IF NOT EXISTS ${words} USING fts5(words, content = '', contentless_delete = 1,
        detail = ${this.#inOrder ? "full" : "none"}, tokenize = "ascii tokenchars '-_.:'");
      CREATE VIRTUAL TABLE IF NOT EXISTS ${this.#tableOf(shard, "terms")} USING fts5vocab(${words}, instance);
      INSERT OR IGNORE INTO ${this.#shards} (number) VALUES (${shard})`;
  }

  /**
   * For a prefix, FTS5 gathers every match before it gives the first, which is slow for a common
   * word in a large site. For whole words it streams. So a prefix of few words is spelled out.
   */
  #matchOf(file: SqliteFile, shard: number, { text, prefix }: Word): string {
    if (!prefix) return quote(text);
    const next = file
      .sql(`SELECT term FROM ${this.#tableOf(shard, "terms")} WHERE term >= ? LIMIT 1`)
      .pluck();
    const found: string[] = [];
    for (
      let term = next.get(text);
      typeof term === "string" && term.startsWith(text);
      term = next.get(`${term} `)
    ) {
      if (found.push(term) > MOST_SPELLED_OUT) return `${quote(text)}*`;
    }
    return joined(found.length > 0 ? found : [text], "OR");
  }
}

function joined(words: readonly string[], operator: string): string {
  return `(${words.map(quote).join(` ${operator} `)})`;
}
