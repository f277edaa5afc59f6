import { type LogRecord, recordBytes } from "../../commands/ports/event-log.ts";
import { checkChain, parseRecord } from "../../commands/writer/records.ts";
import { type Anchor, BEGINNING, endsChange } from "../../domain/change.ts";

export interface Change {
  readonly records: readonly LogRecord[];
  /** As an append's limit counts them. */
  readonly bytes: number;
}

/** Gathers a backup's events into whole changes, and checks their chain. */
export class ChangeGatherer {
  /** The end of the last whole change. */
  head: Anchor = BEGINNING;
  #held: LogRecord[] = [];

  /** Gives the change, if this record ends one. */
  add(record: LogRecord): Change | undefined {
    checkChain([record], this.#held.at(-1) ?? this.head);
    this.#held.push(record);
    if (!endsChange(parseRecord(record))) return undefined;
    const records = this.#held.splice(0);
    this.head = { position: record.position, hash: record.hash };
    return { records, bytes: records.reduce((sum, held) => sum + recordBytes(held), 0) };
  }
}
