import { CompactMap } from "../../commands/compact-map/compact-map.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { ImportFile } from "../importer.ts";
import { parseMailDate } from "./mail-date.ts";
import { headersOf, idsOf, madeUpId } from "./mail-ids.ts";
import { whyNotKept } from "./mail-marks.ts";
import type { Mbox, Span } from "./split-mbox.ts";

export interface Indexed extends Span {
  readonly date?: number;
  /** Of equal messages without a Message-ID, which one it is, from 1. They are all kept. */
  readonly twin: number;
}

export interface IndexedMail extends Indexed {
  readonly id: string;
  readonly answers: readonly string[];
  readonly bytes: Buffer;
}

const FIELDS = ["line", "start", "end", "date", "twin", "firstAnswer"] as const;

/** Where each message of a file lies, and what it answers. It is lists of numbers, and holds no text. */
export class MboxIndex {
  /** The lines at which a text seems to hold another message. */
  readonly strayHeaders: number[] = [];
  readonly #mbox: Mbox;
  readonly #rows: number[] = [];
  /** Each id that the file names has a number. These are the ones that the messages answer, one message after another. */
  readonly #answers: number[] = [];
  /** By an id's number: its message, or -1 if the file lacks that. */
  readonly #messageWith: number[] = [];

  private constructor(mbox: Mbox) {
    this.#mbox = mbox;
  }

  static async of(mbox: Mbox, passOver: ImportFile["passOver"]): Promise<MboxIndex> {
    const index = new MboxIndex(mbox);
    const [numbers, twins] = [new CompactMap(), new CompactMap()];
    const numberOf = (id: string): number => {
      const known = numbers.get(id);
      if (known !== undefined) return Number(known);
      const number = index.#messageWith.push(-1) - 1;
      numbers.set(id, String(number));
      return number;
    };
    for await (const found of mbox.messages()) {
      const header = headersOf(found.head.join(""));
      const why = whyNotKept(header);
      if (why) {
        passOver(why);
        continue;
      }
      if (found.strayHeaders) index.strayHeaders.push(found.strayHeaders);
      const { id, answers } = idsOf(header);
      const madeUp = id ? undefined : madeUpId(await mbox.bytesOf(found));
      const twin = madeUp ? Number(twins.get(madeUp) ?? 0) + 1 : 0;
      if (madeUp) twins.set(madeUp, String(twin));
      const own = numberOf(id ?? `${twin}.${madeUp}`);
      await yieldIfBusy();
      if (index.#messageWith[own] === -1) index.#messageWith[own] = index.size;
      const date = parseMailDate(header("date")) ?? parseMailDate(found.separator) ?? Number.NaN;
      index.#rows.push(found.line, found.start, found.end, date, twin, index.#answers.length);
      index.#answers.push(...answers.map(numberOf));
    }
    return index;
  }

  get size(): number {
    return this.#rows.length / FIELDS.length;
  }

  /** In the order of the file. */
  *messages(): Generator<Indexed> {
    for (let message = 0; message < this.size; message += 1) yield this.#at(message);
  }

  /** Reads them by date, as the board will show them, but each after the message that it answers. */
  async *inThreadOrder(): AsyncGenerator<IndexedMail> {
    let latest = 0;
    const times = Float64Array.from({ length: this.size }, (_, message) => {
      latest = this.#at(message).date ?? latest;
      return latest;
    });
    const byTime = Uint32Array.from(times.keys()).sort(
      (a, b) => (times[a] as number) - (times[b] as number) || a - b,
    );
    const isTaken = new Uint8Array(this.size);
    for (const message of byTime) {
      // A circle of replies ends at the first message that is met twice.
      const waiting: number[] = [];
      for (let next = message; next >= 0 && !isTaken[next]; next = this.#parentOf(next)) {
        isTaken[next] = 1;
        waiting.push(next);
      }
      for (const one of waiting.reverse()) yield await this.#read(this.#at(one));
    }
  }

  async #read(message: Indexed): Promise<IndexedMail> {
    const bytes = await this.#mbox.bytesOf(message);
    const { id, answers } = idsOf(headersOf(headOf(bytes)));
    return { ...message, id: id ?? `${message.twin}.${madeUpId(bytes)}`, answers, bytes };
  }

  #at(message: number): Indexed {
    const [line = 0, start = 0, end = 0, date = 0, twin = 0] = this.#rows.slice(
      message * FIELDS.length,
      (message + 1) * FIELDS.length,
    );
    return { line, start, end, date: Number.isNaN(date) ? undefined : date, twin };
  }

  #parentOf(message: number): number {
    const [from, to] = [message, message + 1].map(
      (one) => this.#rows[one * FIELDS.length + FIELDS.indexOf("firstAnswer")],
    );
    return (
      this.#answers
        .slice(from, to)
        .map((id) => this.#messageWith[id] ?? -1)
        .find((parent) => parent >= 0) ?? -1
    );
  }
}

const LONGEST_HEAD = 1024 * 1024;

function headOf(bytes: Buffer): string {
  return bytes.toString("latin1", 0, LONGEST_HEAD).split(/\r\n\r|\n[\r\n]|\r\r/, 1)[0] ?? "";
}
