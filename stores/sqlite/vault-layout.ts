import type { ContentInfo, VaultEntry } from "../../commands/ports/vault.ts";
import type { Layout } from "./database.ts";
import { RECORD_TABLES } from "./sqlite-records.ts";

// When SQLite moves rows between pages it leaves copies behind, which `secure_delete` does not clear. So all that
// can be erased is in `pieces`, whose rows never move: they are only added at the end, which takes a new page and
// touches no other, and emptied where they are, which rebalances nothing. Never delete a row of `pieces`.
//
// `content` leads from an id to the piece with its details and its last bytes, and a tombstone has no piece.
// `chunks` leads to the earlier bytes of a large file. `streams` are uploads under way.
const TABLES = `
  CREATE TABLE IF NOT EXISTS pieces (
    number INTEGER PRIMARY KEY, storedAt TEXT, mediaType TEXT, size INTEGER, salt, sha256, more TEXT, bytes BLOB
  );
  CREATE TABLE IF NOT EXISTS content (id TEXT PRIMARY KEY, author TEXT, piece INTEGER) WITHOUT ROWID;
  CREATE INDEX IF NOT EXISTS content_by_author ON content (author, id) WHERE author IS NOT NULL;
  CREATE TABLE IF NOT EXISTS chunks (id TEXT NOT NULL, n INTEGER NOT NULL, piece INTEGER NOT NULL, PRIMARY KEY (id, n)) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS streams (id TEXT PRIMARY KEY, begun TEXT NOT NULL) WITHOUT ROWID;
  ${RECORD_TABLES}`;

export const PIECE_COLUMNS = "storedAt, mediaType, size, salt, sha256, more, bytes";

/** Hex digits are kept as the bytes that they stand for. */
export const asBytes = (digits: string): string => `coalesce(unhex(${digits}), ${digits})`;

/** The values for `PIECE_COLUMNS`, from an info as JSON. */
function pieceValues(info: string, bytes: string): string {
  const field = (name: string): string => `${info} ->> '${name}'`;
  const digits = (name: string): string => asBytes(field(name));
  const known = ["id", "author", "storedAt", "mediaType", "size", "salt", "sha256"].map(
    (name) => `'$.${name}'`,
  );
  const more = `nullif(json_remove(${info}, ${known.join(", ")}), '{}')`;
  return [
    ...["storedAt", "mediaType", "size"].map(field),
    digits("salt"),
    digits("sha256"),
    more,
    bytes,
  ].join(", ");
}

const asDigits = (name: string): string =>
  `iif(typeof(${name}) = 'blob', lower(hex(${name})), ${name}) AS ${name}`;

export const SELECT_ENTRIES = `SELECT id, author, storedAt, mediaType, size, ${asDigits("salt")}, ${asDigits("sha256")}, more
  FROM content LEFT JOIN pieces ON number = piece`;

export type StoredEntry = Omit<ContentInfo, "author"> & {
  readonly author: string | null;
  readonly more: string | null;
};

export function entryOf({ more, ...info }: StoredEntry): VaultEntry {
  if (info.author === null) return { id: info.id, erased: true };
  return more === null ? (info as ContentInfo) : { ...info, ...JSON.parse(more) };
}

/** Format 1 had each info as JSON in `content`, and all bytes in `chunks`. A piece takes the old row's number, or one after those. */
const FROM_FORMAT_1 = `
  DROP INDEX content_by_author;
  ALTER TABLE content RENAME TO old_content;
  ALTER TABLE chunks RENAME TO old_chunks;
  ${TABLES};
  CREATE TEMP TABLE last_chunks AS SELECT id, max(n) AS n FROM old_chunks JOIN old_content USING (id) GROUP BY id;
  CREATE UNIQUE INDEX temp.last_chunks_by_id ON last_chunks (id);
  INSERT INTO pieces (number, ${PIECE_COLUMNS})
    SELECT old_chunks.rowid, ${pieceValues("info", "bytes")}
    FROM old_chunks LEFT JOIN last_chunks USING (id, n) LEFT JOIN old_content ON old_content.id = last_chunks.id
    ORDER BY old_chunks.rowid;
  INSERT INTO chunks SELECT id, n, old_chunks.rowid FROM old_chunks LEFT JOIN last_chunks USING (id, n) WHERE last_chunks.id IS NULL;
  INSERT INTO content
    SELECT id, author, old_chunks.rowid FROM old_content LEFT JOIN last_chunks USING (id) LEFT JOIN old_chunks USING (id, n);
  DROP TABLE last_chunks;
  DROP TABLE old_content;
  DROP TABLE old_chunks`;

export const VAULT_LAYOUT: Layout = {
  store: "vault",
  format: 2,
  pragmas: ["synchronous = FULL", "secure_delete = ON", "cache_size = -4096", "wal_autocheckpoint = 4000"],
  tables: TABLES,
  upgrade: (db) => db.exec(FROM_FORMAT_1),
};
