import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CompactMap } from "../commands/compact-map/compact-map.ts";

const BUFFER_BYTES = 256 * 1024;
const WINDOW_BYTES = 8 * 1024;
const LENGTH_BYTES = 4;
/** JSON never holds this byte. */
const END_OF_JSON = 0;

/**
 * A list that is too long for memory, in a file that has no name on disk. It is written first and read afterwards.
 * Its calls block, since each takes far less than the turn of the event loop that it would otherwise wait for.
 */
export class Spool<T> {
  readonly #file: number;
  /** What has been added since the file was last written to. */
  #pending = Buffer.allocUnsafe(BUFFER_BYTES);
  #written = 0;
  #size = 0;
  /** The part of the file that was read last. */
  #window = Buffer.allocUnsafe(WINDOW_BYTES);
  #windowStart = 0;
  #windowEnd = 0;

  constructor() {
    const path = join(tmpdir(), `sysop-import-${randomUUID()}`);
    this.#file = openSync(path, "wx+", 0o600);
    unlinkSync(path);
  }

  /** Gives its place, for `at`. A field `text` is most of an item, so it follows the JSON as it is, with nothing to escape. */
  add(value: T): number {
    const { text } = value as { readonly text?: unknown };
    const hasText = typeof text === "string";
    const json = JSON.stringify(hasText ? { ...value, text: undefined } : value);
    const most = LENGTH_BYTES + 3 * json.length + (hasText ? 1 + 3 * text.length : 0);
    if (this.#size - this.#written + most > this.#pending.length) this.#flush();
    if (most > this.#pending.length) this.#pending = Buffer.allocUnsafe(most);

    const place = this.#size;
    const start = place - this.#written + LENGTH_BYTES;
    let end = start + this.#pending.write(json, start);
    if (hasText) {
      this.#pending[end] = END_OF_JSON;
      end += 1 + this.#pending.write(text, end + 1);
    }
    this.#pending.writeUInt32BE(end - start, start - LENGTH_BYTES);
    this.#size = this.#written + end;
    return place;
  }

  at(place: number): T {
    const length = this.#lengthAt(place);
    const start = this.#load(place + LENGTH_BYTES, length);
    const item = this.#window.subarray(start, start + length);
    const end = item.indexOf(END_OF_JSON);
    if (end < 0) return JSON.parse(item.toString());
    const value = JSON.parse(item.toString("utf8", 0, end));
    value.text = item.toString("utf8", end + 1);
    return value;
  }

  *[Symbol.iterator](): Generator<T> {
    for (let place = 0; place < this.#size; place += LENGTH_BYTES + this.#lengthAt(place))
      yield this.at(place);
  }

  async close(): Promise<void> {
    closeSync(this.#file);
  }

  #lengthAt(place: number): number {
    const start = this.#load(place, LENGTH_BYTES);
    return this.#window.readUInt32BE(start);
  }

  /** Brings some bytes into the window, and gives their place in it. */
  #load(start: number, length: number): number {
    if (start < this.#windowStart || start + length > this.#windowEnd) {
      if (start + length > this.#written) this.#flush();
      if (length > this.#window.length) this.#window = Buffer.allocUnsafe(length);

      this.#windowStart = start;
      this.#windowEnd = start + readSync(this.#file, this.#window, 0, Math.max(length, WINDOW_BYTES), start);
    }
    return start - this.#windowStart;
  }

  #flush(): void {
    writeFileSync(this.#file, this.#pending.subarray(0, this.#size - this.#written));
    this.#written = this.#size;
  }
}

/** A map whose values are on disk. */
export class SpooledMap<T> {
  readonly #values: Spool<T>;
  readonly #places = new CompactMap();

  constructor(values: Spool<T>) {
    this.#values = values;
  }

  has(key: string): boolean {
    return this.#places.get(key) !== undefined;
  }

  get(key: string): T | undefined {
    const place = this.#places.get(key);
    return place === undefined ? undefined : this.#values.at(Number(place));
  }

  set(key: string, value: T): void {
    this.#places.set(key, String(this.#values.add(value)));
  }
}
