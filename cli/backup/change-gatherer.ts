import { type LogRecord, recordBytes } from "../../commands/ports/event-log.ts";
import { checkChain, parseRecord } from "../../commands/writer/records.ts";
import { type Anchor, BEGINNING, endsChange, type LoggedEvent } from "../../domain/change.ts";

export interface Change {
  readonly records: readonly LogRecord[];
  readonly events: readonly LoggedEvent[];
  /** As an append's limit counts them. */
  readonly bytes: number;
}

/** Gathers a backup's events into whole changes, and checks their chain. */
export class ChangeGatherer {
  /** The end of the last whole change. */
  head: Anchor = BEGINNING;
  readonly #held: LogRecord[] = [];
  readonly #events: LoggedEvent[] = [];

  /** Gives the change, if this record ends one. */
  add(record: LogRecord): Change | undefined {
    checkChain([record], this.#held.at(-1) ?? this.head);
    const logged = parseRecord(record);
    this.#held.push(record);
    this.#events.push(logged);
    if (!endsChange(logged)) return undefined;
    const records = this.#held.splice(0);
    this.head = { position: record.position, hash: record.hash };
    const bytes = records.reduce((sum, held) => sum + recordBytes(held), 0);
    return { records, events: this.#events.splice(0), bytes };
  }
}
