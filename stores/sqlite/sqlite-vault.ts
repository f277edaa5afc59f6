import { buffer } from "node:stream/consumers";
import type { Content, ContentInfo, Vault, VaultEntry } from "../../commands/ports/vault.ts";
import { SqliteFile } from "./database.ts";
import { LISTED } from "./sql.ts";
import { REWRITE_RECORDS, SqliteRecords } from "./sqlite-records.ts";
import {
  asBytes,
  entryOf,
  PIECE_COLUMNS,
  SELECT_ENTRIES,
  type StoredEntry,
  VAULT_LAYOUT,
} from "./vault-layout.ts";
import type { Step } from "./write-thread.ts";

const CHUNK_BYTES = 1024 * 1024;

const AMONG = `id IN ${LISTED}`;
/** The pieces of one content, in their order. The last has the details too. */
const PIECES = `SELECT piece FROM (SELECT n, piece FROM chunks WHERE id = @id UNION ALL SELECT 1e15, piece FROM content WHERE id = @id)
  WHERE (SELECT piece FROM content WHERE id = @id) ORDER BY n`;

const DESCRIBE = `${SELECT_ENTRIES} WHERE ${AMONG}`;

export class SqliteVault implements Vault {
  readonly records: SqliteRecords;
  readonly #file: SqliteFile;

  constructor(path: string) {
    this.#file = new SqliteFile(path, VAULT_LAYOUT);
    this.records = new SqliteRecords(this.#file);
  }

  async put(contents: readonly Content[]): Promise<void> {
    await this.#file.write(adding(contents));
  }

  async putStream(id: string, bytes: AsyncIterable<Uint8Array>, info: () => ContentInfo): Promise<void> {
    const file = this.#file;
    let [n, size, held] = [0, 0, [] as Uint8Array[]];
    try {
      for await (const piece of bytes) {
        held.push(piece);
        size += piece.length;
        if (size < CHUNK_BYTES) continue;
        await file.write([
          { sql: "INSERT INTO streams VALUES (?, ?)", rows: n === 0 ? [[id, new Date().toISOString()]] : [] },
          { sql: "INSERT INTO pieces (bytes) VALUES (?)", rows: [[Buffer.concat(held)]] },
          { sql: "INSERT INTO chunks VALUES (?, ?, last_insert_rowid())", rows: [[id, n]] },
        ]);
        [n, size, held] = [n + 1, 0, []];
      }
      const end = { sql: "DELETE FROM streams WHERE id = ?", rows: [[id]], guard: n > 0 };
      if (!(await file.write([end, ...adding([{ info: info(), bytes: Buffer.concat(held) }])]))) {
        throw new Error("The upload took so long that its first pieces were cleared away.");
      }
    } catch (error) {
      if (n > 0) await this.discard([id]).catch(() => undefined);
      throw error;
    }
  }

  async describe(ids: readonly string[]): Promise<Map<string, VaultEntry>> {
    const rows = await this.#all<StoredEntry>(DESCRIBE, JSON.stringify(ids));
    return new Map(rows.map((row) => [row.id, entryOf(row)]));
  }

  async texts(ids: readonly string[]): Promise<Map<string, string>> {
    const select = `SELECT id, iif(length(bytes) < size, NULL, CAST(bytes AS TEXT)) AS text
      FROM content JOIN pieces ON number = piece WHERE ${AMONG}`;
    const texts = new Map<string, string>();
    for (const { id, text } of await this.#all<{ id: string; text: string | null }>(
      select,
      JSON.stringify(ids),
    )) {
      texts.set(id, text ?? (await buffer(this.read(id))).toString());
    }
    return texts;
  }

  /** Pieces differ in size, but SQLite knows a blob's length without reading it. */
  async *read(id: string, start = 0): AsyncGenerator<Uint8Array> {
    let skip = start;
    for (const { piece } of await this.#all<{ piece: number }>(PIECES, { id })) {
      const select =
        "SELECT length(bytes) AS size, iif(length(bytes) > ?, bytes, NULL) AS bytes FROM pieces WHERE number = ?";
      const [found] = await this.#all<{ size: number | null; bytes: Buffer | null }>(select, skip, piece);
      if (!found || found.size === null) return;
      if (found.bytes) yield found.bytes.subarray(skip);
      skip = Math.max(0, skip - found.size);
    }
  }

  async list({ above = "", author, limit }: Parameters<Vault["list"]>[0]): Promise<VaultEntry[]> {
    const select = `${SELECT_ENTRIES} WHERE id > @above ${author ? "AND author = @author" : ""} ORDER BY id LIMIT +@limit`;
    return (await this.#all<StoredEntry>(select, { above, author, limit })).map(entryOf);
  }

  async erase(ids: readonly string[]): Promise<void> {
    await this.#file.write([
      ...removal(ids),
      { sql: "INSERT OR IGNORE INTO content (id) VALUES (?)", rows: ids.map((id) => [id]) },
    ]);
  }

  async discard(ids: readonly string[]): Promise<void> {
    await this.#file.write(removal(ids));
  }

  async discardUnfinished(before: string): Promise<void> {
    const stale = await this.#all<{ id: string }>("SELECT id FROM streams WHERE begun < ?", before);
    if (stale.length > 0) await this.discard(stale.map(({ id }) => id));
  }

  /** Content was overwritten as it was erased. That leaves the records, and the write-ahead log. */
  async scrub(): Promise<void> {
    await this.#file.write([{ sql: REWRITE_RECORDS }]);
    await this.#file.emptyJournal();
  }

  close(): Promise<void> {
    return this.#file.close();
  }

  #all<T>(select: string, ...values: unknown[]): Promise<T[]> {
    return this.#file.read(() => this.#file.sql(select).all(...values) as T[]);
  }
}

const LAST_PIECE = "(SELECT coalesce(max(number), 0) FROM pieces)";
const ADD_PIECE = `INSERT INTO pieces (number, ${PIECE_COLUMNS})
  SELECT piece, storedAt, mediaType, size, ${asBytes("salt")}, ${asBytes("sha256")}, more, coalesce(bytes, x'')
  FROM content, (SELECT ? AS storedAt, ? AS mediaType, ? AS size, ? AS salt, ? AS sha256, ? AS more, ? AS bytes)
  WHERE id = ? AND piece > ${LAST_PIECE}`;

/** Each content takes a number after the last piece's, and then fills it. An id that is already there is left as it is. */
function adding(contents: readonly Content[]): Step[] {
  return [
    {
      sql: `INSERT OR IGNORE INTO content VALUES (?, ?, ${LAST_PIECE} + ?)`,
      rows: contents.map(({ info }, index) => [info.id, info.author, index + 1]),
    },
    {
      sql: ADD_PIECE,
      rows: contents.map(
        ({ info: { id, author: _, storedAt, mediaType, size, salt, sha256, ...more }, bytes }) => {
          const others = JSON.stringify(more);
          return [storedAt, mediaType, size, salt, sha256, others === "{}" ? null : others, bytes, id];
        },
      ),
    },
  ];
}

function removal(ids: readonly string[]): Step[] {
  const rows = [[JSON.stringify(ids)]];
  const emptied = PIECE_COLUMNS.replaceAll(/\w+/g, "$& = NULL");
  return [
    ...["chunks", "content"].map((table) => ({
      sql: `UPDATE pieces SET ${emptied} WHERE number IN (SELECT piece FROM ${table} WHERE ${AMONG})`,
      rows,
    })),
    ...["chunks", "content", "streams"].map((table) => ({
      sql: `DELETE FROM ${table} WHERE ${AMONG}`,
      rows,
    })),
  ];
}
