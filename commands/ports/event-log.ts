/** One event, sealed. A store keeps `body` and `hash` exactly, and need understand neither. */
export interface LogRecord {
  /** Counts from 1, without gaps. */
  readonly position: number;
  readonly type: string;
  /** A JSON object, as `JSON.stringify` wrote it. */
  readonly body: string;
  /** SHA-256, in hex, of the previous record's hash followed by this body. */
  readonly hash: string;
}

/** The site's one stream. Every method rejects with `Unavailable` while the store cannot be used. */
export interface EventLog {
  /** The most that one append may hold, counted by `recordBytes`. */
  readonly appendLimit: number;

  /**
   * Appends all the records durably, or none: `conflict` if the log's head is not just before the
   * first. After `Unavailable` the records may yet turn up in the log, but never twice.
   * `too-large` means that the store's limit proved lower, and `appendLimit` now says so.
   */
  append(records: readonly LogRecord[]): Promise<"appended" | "conflict" | "too-large">;

  /** Up to `limit` records after a position, in order. They may end inside a change. */
  read(after: number, limit: number): Promise<LogRecord[]>;

  /** The position of the last record, or 0. */
  head(): Promise<number>;

  /**
   * Only for a store that can be set to give up old events: rejects with `LosingEvents` if it is.
   * The other methods do so too, once they meet the gap.
   */
  checkRetention?(): Promise<void>;

  /** Calls back soon after another process appends, and maybe at other times. Returns a function that stops it. */
  watch(onGrowth: () => void): () => void;

  close(): Promise<void>;
}

/** Covers the hash and whatever else a store keeps beside the body. */
const RECORD_OVERHEAD = 192;

export function recordBytes(record: Pick<LogRecord, "body">): number {
  return Buffer.byteLength(record.body) + RECORD_OVERHEAD;
}
