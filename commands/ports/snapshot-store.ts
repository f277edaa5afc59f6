/** Keeps the latest snapshot, as lines of text. Losing it costs only a slower start. */
export interface SnapshotStore {
  /** Yields nothing if there is none. If it is damaged, it throws at the latest after the last line. */
  read(): AsyncIterable<string>;
  /** Replaces the snapshot as a whole, or not at all. */
  write(lines: AsyncIterable<string>): Promise<void>;
}
