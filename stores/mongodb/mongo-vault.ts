import { buffer } from "node:stream/consumers";
import type { Binary, Collection, Db, Document, Filter, FindOptions } from "mongodb";
import type { Content, ContentInfo, Vault, VaultEntry } from "../../commands/ports/vault.ts";
import { VAULT_SUFFIX } from "../server-url.ts";
import { inserted, type Layout, MongoDatabase } from "./database.ts";
import { fromDocument, toDocument } from "./documents.ts";
import { bytesOf, CHUNK_BYTES, indexFiles, MongoFiles } from "./mongo-files.ts";
import { indexRecords, MongoRecords } from "./mongo-records.ts";

/** Content has `info`, a stream under way has `begun`, and a tombstone has neither. */
interface Stored {
  readonly _id: string;
  readonly info?: Document;
  readonly begun?: string;
  readonly bytes?: Binary | Uint8Array;
  /** The bytes are in GridFS. A tombstone keeps this mark until they are gone. */
  readonly file?: true;
}

const FINISHED = { begun: { $exists: false } };
const PRESENT = { info: { $exists: true } };
const ERASED_FILE = { file: true, info: { $exists: false }, ...FINISHED } as const;

const LAYOUT: Layout = { store: "vault", suffix: VAULT_SUFFIX, format: 1, setUp };

function setUp(db: Db): Promise<unknown> {
  const content = db
    .collection("content")
    .createIndexes([
      { key: { "info.author": 1, _id: 1 } },
      { key: { file: 1, begun: 1, "info.author": 1 }, partialFilterExpression: { file: true } },
    ]);
  return Promise.all([content, indexFiles(db), indexRecords(db)]);
}

/** The vault, in a database of its own, so that the views' database can be dropped without loss. */
export class MongoVault implements Vault {
  readonly records: MongoRecords;
  readonly #database: MongoDatabase;
  readonly #content: Collection<Stored>;
  readonly #files: MongoFiles;

  static async open(url: string): Promise<MongoVault> {
    return new MongoVault(await MongoDatabase.open(url, LAYOUT));
  }

  static exists(url: string): Promise<boolean> {
    return MongoDatabase.exists(url, LAYOUT);
  }

  private constructor(database: MongoDatabase) {
    this.records = new MongoRecords(database);
    this.#database = database;
    this.#content = database.db.collection("content");
    this.#files = new MongoFiles(database);
  }

  async put(contents: readonly Content[]): Promise<void> {
    const small: Stored[] = [];
    for (const { info, bytes } of contents) {
      if (bytes.length > CHUNK_BYTES) await this.putStream(info.id, [bytes], () => info);
      else small.push({ _id: info.id, info: toDocument(info), bytes });
    }
    if (small.length === 0) return;
    await this.#database.run(() => inserted(this.#content.insertMany(small, { ordered: false })));
  }

  async putStream(
    id: string,
    bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
    info: () => ContentInfo,
  ): Promise<void> {
    const stream = { _id: id, begun: new Date().toISOString(), file: true } as const;
    if (!(await this.#database.run(() => inserted(this.#content.insertOne(stream))))) return;
    try {
      await this.#files.write(id, bytes);
      const finished = { info: toDocument(info()), file: true } as const;
      const { matchedCount } = await this.#database.run(() => this.#content.replaceOne(stream, finished));
      if (matchedCount === 0) {
        throw new Error("The upload took so long that its first pieces were cleared away.");
      }
    } catch (error) {
      // If this fails too, the mark of the stream stays, and `discardUnfinished` finds it.
      await this.#files
        .remove([id])
        .then(() => this.#content.deleteOne({ _id: id, $or: [stream, PRESENT] }))
        .catch(() => undefined);
      throw error;
    }
  }

  async describe(ids: readonly string[]): Promise<Map<string, VaultEntry>> {
    if (ids.length === 0) return new Map();
    const found = await this.#find({ _id: { $in: ids }, ...FINISHED }, { projection: { info: 1 } });
    return new Map(found.map((stored) => [stored._id, entryOf(stored)]));
  }

  async texts(ids: readonly string[]): Promise<Map<string, string>> {
    const texts = new Map<string, string>();
    if (ids.length === 0) return texts;
    const found = await this.#find({ _id: { $in: ids }, ...PRESENT }, { projection: { bytes: 1 } });
    for (const { _id: id, bytes } of found) {
      texts.set(id, (bytes ? bytesOf(bytes) : await buffer(this.#files.read(id))).toString());
    }
    return texts;
  }

  async *read(id: string, start = 0): AsyncGenerator<Uint8Array> {
    const [stored] = await this.#find({ _id: { $eq: id }, ...PRESENT }, { projection: { bytes: 1 } });
    if (stored?.bytes) yield bytesOf(stored.bytes).subarray(start);
    else if (stored) yield* this.#files.read(id, start);
  }

  async list({ above = "", author, limit }: Parameters<Vault["list"]>[0]): Promise<VaultEntry[]> {
    if (limit < 1) return [];
    const filter = { _id: { $gt: above }, ...(author ? { "info.author": author } : FINISHED) };
    return (await this.#find(filter, { projection: { info: 1 }, sort: { _id: 1 }, limit })).map(entryOf);
  }

  /** The tombstone comes first, so that no reader finds content with a part of its file gone. */
  async erase(ids: readonly string[]): Promise<void> {
    const update = { $unset: { info: true, bytes: true, begun: true } } as const;
    const tombstones = ids.map((_id) => ({ updateOne: { filter: { _id }, update, upsert: true } }));
    if (tombstones.length > 0) await this.#database.run(() => this.#content.bulkWrite(tombstones));
    await this.scrub();
  }

  async discard(ids: readonly string[]): Promise<void> {
    await this.#files.remove(await this.#idsOf({ _id: { $in: ids }, file: true }));
    await this.#database.run(() => this.#content.deleteMany({ _id: { $in: ids } }));
  }

  /** A stream is marked as swept before its pieces go, so that it cannot finish meanwhile. */
  async discardUnfinished(before: string): Promise<void> {
    const stale = { file: true, begun: { $lt: before } } as const;
    await this.#database.run(() => this.#content.updateMany(stale, { $set: { begun: "" } }));
    await this.discard(await this.#idsOf({ file: true, begun: "" }));
  }

  /** The server's oplog and free pages are out of a client's reach. Erased files are not. */
  async scrub(): Promise<void> {
    const ids = await this.#idsOf(ERASED_FILE);
    if (ids.length === 0) return;
    await this.#files.remove(ids);
    await this.#database.run(() =>
      this.#content.updateMany({ _id: { $in: ids } }, { $unset: { file: true } }),
    );
  }

  close(): Promise<void> {
    return this.#database.close();
  }

  #find(filter: Filter<Stored>, options: FindOptions): Promise<Stored[]> {
    return this.#database.run(() => this.#content.find(filter, { batchSize: 10_000, ...options }).toArray());
  }

  async #idsOf(filter: Filter<Stored>): Promise<string[]> {
    return (await this.#find(filter, { projection: { _id: 1 } })).map(({ _id }) => _id);
  }
}

function entryOf({ _id: id, info }: Stored): VaultEntry {
  return info ? fromDocument<ContentInfo>(info) : { id, erased: true };
}
