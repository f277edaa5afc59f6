import type { Binary, Collection, Db } from "mongodb";
import type { MongoDatabase } from "./database.ts";

export const CHUNK_BYTES = 1024 * 1024;

export function indexFiles(db: Db): Promise<unknown> {
  return db.collection("fs.chunks").createIndex({ files_id: 1, n: 1 }, { unique: true });
}

/**
 * Files in GridFS, under their content's id, for any driver's bucket to read. The bucket's own streams
 * are not used: a download would hold a cursor for as long as the slowest reader likes.
 */
export class MongoFiles {
  readonly #database: MongoDatabase;
  readonly #files: Collection<{ _id: string; length: number; chunkSize: number; uploadDate: Date }>;
  readonly #chunks: Collection<{ files_id: string; n: number; data: Binary | Uint8Array }>;

  constructor(database: MongoDatabase) {
    this.#database = database;
    this.#files = database.db.collection("fs.files");
    this.#chunks = database.db.collection("fs.chunks");
  }

  async write(id: string, bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<void> {
    let length = 0;
    for await (const data of inChunks(bytes)) {
      await this.#database.run(() => this.#chunks.insertOne({ files_id: id, n: length / CHUNK_BYTES, data }));
      length += data.length;
    }
    const file = { _id: id, length, chunkSize: CHUNK_BYTES, uploadDate: new Date() };
    await this.#database.run(() => this.#files.insertOne(file));
  }

  async *read(id: string, start = 0): AsyncGenerator<Uint8Array> {
    for (let n = Math.floor(start / CHUNK_BYTES); ; n += 1) {
      const chunk = await this.#database.run(() => this.#chunks.findOne({ files_id: id, n }));
      if (!chunk) return;
      const bytes = bytesOf(chunk.data);
      yield bytes.subarray(Math.max(0, start - n * CHUNK_BYTES));
      if (bytes.length < CHUNK_BYTES) return;
    }
  }

  async remove(ids: readonly string[]): Promise<void> {
    if (ids.length === 0) return;
    await this.#database.run(async () => {
      await this.#files.deleteMany({ _id: { $in: ids } });
      await this.#chunks.deleteMany({ files_id: { $in: ids } });
    });
  }
}

/** Bytes are written as an array, and come back wrapped. */
export function bytesOf(stored: Binary | Uint8Array): Buffer {
  const bytes = stored instanceof Uint8Array ? stored : stored.value();
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** GridFS wants every chunk but the last to be full. */
async function* inChunks(pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Buffer> {
  let held: Uint8Array[] = [];
  let size = 0;
  for await (const piece of pieces) {
    held.push(piece);
    size += piece.length;
    if (size < CHUNK_BYTES) continue;
    let rest = Buffer.concat(held);
    for (; rest.length >= CHUNK_BYTES; rest = rest.subarray(CHUNK_BYTES)) yield rest.subarray(0, CHUNK_BYTES);
    held = [rest];
    size = rest.length;
  }
  if (size > 0) yield Buffer.concat(held);
}
