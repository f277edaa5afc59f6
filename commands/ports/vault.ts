import type { AccountId } from "../../domain/accounts.ts";
import type { Json } from "../../domain/json.ts";

/** What is known about a piece of content, apart from its bytes. */
export interface ContentInfo {
  readonly id: string;
  /** Whose erasure erases it. */
  readonly author: AccountId;
  readonly storedAt: string;
  readonly mediaType: string;
  readonly fileName?: string;
  /** Set on what came through `POST /content`, the only content that a caller may name by id. */
  readonly upload?: true;
  readonly size: number;
  readonly sha256: string;
  readonly salt: string;
}

/** All that is left of erased content, so that `verify` can tell erased from lost. */
export interface Tombstone {
  readonly id: string;
  readonly erased: true;
}

export type VaultEntry = ContentInfo | Tombstone;

export interface Content {
  readonly info: ContentInfo;
  readonly bytes: Uint8Array;
}

/** What is neither history nor a view: a sign-in, a job's progress, a cursor. */
export interface VaultRecord<Value = Json> {
  readonly shelf: string;
  readonly key: string;
  readonly value: Value;
  /** Whose erasure removes it. */
  readonly owner?: AccountId;
}

export interface KeyRange {
  /** Both bounds are exclusive. Keys compare by their UTF-8 bytes. */
  readonly above?: string;
  readonly below?: string;
  readonly descending?: boolean;
  readonly limit: number;
}

export interface Records {
  get<Value>(shelf: string, key: string): Promise<Value | undefined>;
  put<Value>(record: VaultRecord<Value>): Promise<void>;
  /** Writes only if the stored value is `expected` (`undefined`: there is none), as JSON text. */
  swap<Value>(record: VaultRecord<Value>, expected: Value | undefined): Promise<boolean>;
  list<Value>(shelf: string, range: KeyRange): Promise<VaultRecord<Value>[]>;
  remove(shelf: string, keys: readonly string[]): Promise<void>;
  /** On every shelf, in no order. */
  ownedBy<Value>(owner: AccountId): Promise<VaultRecord<Value>[]>;
  removeOwnedBy(owner: AccountId): Promise<void>;
  shelves(): Promise<string[]>;
}

/**
 * Holds all that the log must be able to forget. A write is durable once it resolves. Every
 * method rejects with `Unavailable` while the store cannot be used.
 */
export interface Vault {
  readonly records: Records;

  /** Stores content that is at hand. An id that is already there is left as it is. */
  put(contents: readonly Content[]): Promise<void>;
  /** Stores a stream, then asks for its info. If the stream fails, nothing of it stays. */
  putStream(id: string, bytes: AsyncIterable<Uint8Array>, info: () => ContentInfo): Promise<void>;

  describe(ids: readonly string[]): Promise<Map<string, VaultEntry>>;
  /** Whole contents as UTF-8, for those that are texts. Missing and erased ones are left out. */
  texts(ids: readonly string[]): Promise<Map<string, string>>;
  /** From the byte `start` on, without reading what lies before it. Yields nothing for missing or erased content. */
  read(id: string, start?: number): AsyncIterable<Uint8Array>;
  /** In the order of their ids. With `author`, tombstones are left out. */
  list(range: { above?: string; author?: AccountId; limit: number }): Promise<VaultEntry[]>;

  /** Leaves a tombstone for each id, whether or not it held content. */
  erase(ids: readonly string[]): Promise<void>;
  /** Removes content that no event refers to, without a tombstone. */
  discard(ids: readonly string[]): Promise<void>;
  /** Removes the pieces of streams that were begun before this time and never finished. */
  discardUnfinished(before: string): Promise<void>;
  /** Makes sure that what was erased or removed is gone from the store's own files too. */
  scrub(): Promise<void>;

  close(): Promise<void>;
}

export function isErased(entry: VaultEntry): entry is Tombstone {
  return "erased" in entry;
}

/** A whole shelf, in the order of its keys. */
export async function everyRecord<Value>(records: Records, shelf: string): Promise<VaultRecord<Value>[]> {
  const limit = 1000;
  const all: VaultRecord<Value>[] = [];
  for (;;) {
    const page = await records.list<Value>(shelf, { above: all.at(-1)?.key, limit });
    all.push(...page);
    if (page.length < limit) return all;
  }
}
