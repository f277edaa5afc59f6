import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CompactMap } from "../commands/compact-map.ts";

const BUFFER_BYTES = 256 * 1024;
const LENGTH_BYTES = 4;

/**
 * A list that is too long for memory, in a file that has no name on disk. It is written first and read afterwards.
 * Its calls block, since each takes far less than the turn of the event loop that it would otherwise wait for.
 */
export class Spool<T> {
  readonly #file: number;
  #pending: Buffer[] = [];
  #written = 0;
  #size = 0;
  #window = Buffer.alloc(0);
  #windowStart = 0;

  constructor() {
    const path = join(tmpdir(), `sysop-import-${randomUUID()}`);
    this.#file = openSync(path, "wx+", 0o600);
    unlinkSync(path);
  }

  /** Gives its place, for `at`. */
  add(value: T): number {
    const json = JSON.stringify(value);
    const record = Buffer.allocUnsafe(LENGTH_BYTES + Buffer.byteLength(json));
    record.writeUInt32BE(record.write(json, LENGTH_BYTES));
    this.#pending.push(record);
    this.#size += record.length;
    if (this.#size - this.#written > BUFFER_BYTES) this.#flush();
    return this.#size - record.length;
  }

  at(place: number): T {
    return JSON.parse(this.#read(place + LENGTH_BYTES, this.#lengthAt(place)).toString());
  }

  *[Symbol.iterator](): Generator<T> {
    for (let place = 0; place < this.#size; place += LENGTH_BYTES + this.#lengthAt(place))
      yield this.at(place);
  }

  async close(): Promise<void> {
    closeSync(this.#file);
  }

  #lengthAt(place: number): number {
    return this.#read(place, LENGTH_BYTES).readUInt32BE();
  }

  #read(start: number, length: number): Buffer {
    if (start < this.#windowStart || start + length > this.#windowStart + this.#window.length) {
      this.#flush();
      const buffer = Buffer.allocUnsafe(Math.max(length, 16 * 1024));
      this.#window = buffer.subarray(0, readSync(this.#file, buffer, 0, buffer.length, start));
      this.#windowStart = start;
    }
    return this.#window.subarray(start - this.#windowStart, start - this.#windowStart + length);
  }

  #flush(): void {
    if (this.#pending.length > 0) writeFileSync(this.#file, Buffer.concat(this.#pending));
    this.#pending = [];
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
