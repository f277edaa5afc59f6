import type { Content, ContentInfo, Vault, VaultEntry } from "../../commands/ports/vault.ts";
import { SqliteFile } from "./database.ts";
import { RECORD_TABLES, SqliteRecords } from "./sqlite-records.ts";
import type { Step } from "./write-thread.ts";

const CHUNK_BYTES = 1024 * 1024;

// A tombstone is a row of `content` with nothing but its id. `streams` are uploads under way.
const TABLES = `
  CREATE TABLE IF NOT EXISTS content (id TEXT PRIMARY KEY, author TEXT, info TEXT) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS content_by_author ON content (author, id) WHERE author IS NOT NULL;
  CREATE TABLE IF NOT EXISTS chunks (id TEXT NOT NULL, n INTEGER NOT NULL, bytes BLOB NOT NULL, UNIQUE (id, n));
  CREATE TABLE IF NOT EXISTS streams (id TEXT PRIMARY KEY, begun TEXT NOT NULL) WITHOUT ROWID;
  ${RECORD_TABLES}`;

const AMONG = "id IN (SELECT value FROM json_each(?))";

type StoredEntry = { readonly id: string; readonly info: string | null };

export class SqliteVault implements Vault {
  readonly records: SqliteRecords;
  readonly #file: SqliteFile;

  constructor(path: string) {
    const pragmas = ["synchronous = FULL", "secure_delete = ON"];
    this.#file = new SqliteFile(path, { store: "vault", format: 1, pragmas, tables: TABLES });
    this.records = new SqliteRecords(this.#file);
  }

  async put(contents: readonly Content[]): Promise<void> {
    const unlessKnown =
      "INSERT OR IGNORE INTO chunks SELECT ?, 0, coalesce(?, x'') WHERE NOT EXISTS (SELECT 1 FROM content WHERE id = ?)";
    await this.#file.write([
      { sql: unlessKnown, rows: contents.map(({ info, bytes }) => [info.id, bytes, info.id]) },
      addInfos(contents.map(({ info }) => info)),
    ]);
  }

  async putStream(id: string, bytes: AsyncIterable<Uint8Array>, info: () => ContentInfo): Promise<void> {
    const file = this.#file;
    let [n, size, held] = [0, 0, [] as Uint8Array[]];
    const chunk = (): Step => ({
      sql: "INSERT INTO chunks VALUES (?, ?, coalesce(?, x''))",
      rows: [[id, n, Buffer.concat(held)]],
    });
    try {
      for await (const piece of bytes) {
        held.push(piece);
        size += piece.length;
        if (size < CHUNK_BYTES) continue;
        const begin = {
          sql: "INSERT INTO streams VALUES (?, ?)",
          rows: n === 0 ? [[id, new Date().toISOString()]] : [],
        };
        await file.write([begin, chunk()]);
        [n, size, held] = [n + 1, 0, []];
      }
      const end = { sql: "DELETE FROM streams WHERE id = ?", rows: [[id]], guard: n > 0 };
      if (!(await file.write([end, chunk(), addInfos([info()])]))) {
        throw new Error("The upload took so long that its first pieces were cleared away.");
      }
    } catch (error) {
      if (n > 0) await this.discard([id]).catch(() => undefined);
      throw error;
    }
  }

  async describe(ids: readonly string[]): Promise<Map<string, VaultEntry>> {
    const rows = await this.#all<StoredEntry>(
      `SELECT id, info FROM content WHERE ${AMONG}`,
      JSON.stringify(ids),
    );
    return new Map(rows.map((row) => [row.id, entryOf(row)]));
  }

  async texts(ids: readonly string[]): Promise<Map<string, string>> {
    const select = `SELECT id, bytes FROM chunks JOIN content USING (id) WHERE ${AMONG} ORDER BY id, n`;
    const pieces = new Map<string, Buffer[]>();
    for (const { id, bytes } of await this.#all<{ id: string; bytes: Buffer }>(select, JSON.stringify(ids))) {
      if (!pieces.get(id)?.push(bytes)) pieces.set(id, [bytes]);
    }
    return new Map(Array.from(pieces, ([id, chunks]) => [id, Buffer.concat(chunks).toString()]));
  }

  async *read(id: string, start = 0): AsyncGenerator<Uint8Array> {
    const select = "SELECT bytes FROM chunks JOIN content USING (id) WHERE id = ? AND n = ?";
    const first = start === 0 ? { n: 0, skip: 0 } : await this.#placeOf(id, start);
    for (let n = first.n; ; n += 1) {
      const [chunk] = await this.#all<{ bytes: Buffer }>(select, id, n);
      if (!chunk) return;
      yield n === first.n ? chunk.bytes.subarray(first.skip) : chunk.bytes;
    }
  }

  /** The chunk that holds a byte. Chunks differ in size, but SQLite knows a blob's length without reading it. */
  async #placeOf(id: string, byte: number): Promise<{ n: number; skip: number }> {
    const select = "SELECT length(bytes) AS size FROM chunks WHERE id = ? ORDER BY n";
    let [n, skip] = [0, byte];
    for (const { size } of await this.#all<{ size: number }>(select, id)) {
      if (skip < size) break;
      [n, skip] = [n + 1, skip - size];
    }
    return { n, skip };
  }

  async list({ above = "", author, limit }: Parameters<Vault["list"]>[0]): Promise<VaultEntry[]> {
    const select = `SELECT id, info FROM content WHERE id > @above ${author ? "AND author = @author" : ""} ORDER BY id LIMIT @limit`;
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

  /** `secure_delete` misses the copies of a row that are left when pages are rebalanced; a vacuum does not. */
  scrub(): Promise<void> {
    return this.#file.scrub("VACUUM");
  }

  close(): Promise<void> {
    return this.#file.close();
  }

  #all<T>(select: string, ...values: unknown[]): Promise<T[]> {
    return this.#file.read(() => this.#file.sql(select).all(...values) as T[]);
  }
}

function addInfos(infos: readonly ContentInfo[]): Step {
  return {
    sql: "INSERT OR IGNORE INTO content VALUES (?, ?, ?)",
    rows: infos.map((info) => [info.id, info.author, JSON.stringify(info)]),
  };
}

function removal(ids: readonly string[]): Step[] {
  return ["chunks", "content", "streams"].map((table) => ({
    sql: `DELETE FROM ${table} WHERE ${AMONG}`,
    rows: [[JSON.stringify(ids)]],
  }));
}

function entryOf({ id, info }: StoredEntry): VaultEntry {
  return info === null ? { id, erased: true } : JSON.parse(info);
}
