import type { EventLog, LogRecord } from "../../commands/ports/event-log.ts";
import { Unusable } from "../../commands/ports/store-faults.ts";
import { type Change, ChangeGatherer } from "./change-gatherer.ts";

const APPEND_BYTES = 1024 * 1024;

/** Appends a backup's events, as many changes at a time as the store takes, and never a part of one. */
export class LogFiller {
  readonly #log: EventLog;
  readonly #restored: number;
  readonly #gatherer = new ChangeGatherer();
  readonly #waiting: Change[] = [];
  #bytes = 0;

  /** The events up to `restored` are in the log from an earlier try. */
  constructor(log: EventLog, restored: number) {
    this.#log = log;
    this.#restored = restored;
  }

  /** Offers a change at a place that the empty log has not reached: it is weighed, but cannot be written. */
  async checkFits(change: Change): Promise<void> {
    const outOfPlace = change.records.map((record) => ({ ...record, position: record.position + 1 }));
    if ((await this.#log.append(outOfPlace)) === "too-large") throw this.#tooLarge(change);
  }

  async add(record: LogRecord): Promise<void> {
    const change = this.#gatherer.add(record);
    if (!change || record.position <= this.#restored) return;
    if (this.#bytes + change.bytes > APPEND_BYTES) await this.flush();
    this.#waiting.push(change);
    this.#bytes += change.bytes;
  }

  async flush(): Promise<void> {
    while (this.#waiting.length > 0) {
      const fitting = this.#fitting();
      const outcome = await this.#log.append(fitting.flatMap(({ records }) => records));
      if (outcome === "appended") this.#waiting.splice(0, fitting.length);
      if (outcome === "too-large" && fitting.length === 1) throw this.#tooLarge(fitting[0] as Change);
      if (outcome === "conflict") throw new Unusable("Another process wrote to the log during the restore.");
    }
    this.#bytes = 0;
  }

  /** At least one, since a store may count more kindly than its limit promises. */
  #fitting(): Change[] {
    let bytes = 0;
    return this.#waiting.filter((change, index) => {
      bytes += change.bytes;
      return index === 0 || bytes <= this.#log.appendLimit;
    });
  }

  #tooLarge({ records, bytes }: Change): Unusable {
    const [needed, limit] = [bytes, this.#log.appendLimit].map((number) => number.toLocaleString("en"));
    return new Unusable(
      `The change at position ${records[0]?.position} needs an append of ${needed} bytes, and the event store takes ${limit}. ` +
        "Raise its MaxAppendSize, then restore again.",
    );
  }
}
