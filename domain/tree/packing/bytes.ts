import { appIdOf, dataSetOf, entryOf, type NodeId, nodeId } from "../node.ts";

/** A time in milliseconds fits in six bytes for thousands of years. */
const TIME_BYTES = 6;

/** The same memory. Signatures say `Uint8Array`, since the package's types reach them and need none of Node's. */
const asBuffer = (bytes: Uint8Array): Buffer =>
  bytes instanceof Buffer ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Writes one record after another into the same space. `ByteReader` has a method to match each of these. */
export class ByteWriter {
  #bytes = Buffer.alloc(1024);
  #at = 0;

  /** What was written since the last call. It is valid until the next write. */
  take(): Uint8Array {
    const written = this.#bytes.subarray(0, this.#at);
    this.#at = 0;
    return written;
  }

  /** Seven bits to a byte, so that small numbers are short. */
  number(value: number): void {
    this.#reserve(8);
    let rest = value;
    for (; rest >= 128; rest = Math.floor(rest / 128)) this.#bytes[this.#at++] = 128 + (rest % 128);
    this.#bytes[this.#at++] = rest;
  }

  id(id: NodeId): void {
    this.number(entryOf(id));
    this.number(appIdOf(id));
    this.number(dataSetOf(id));
  }

  text(text: string): void {
    const length = Buffer.byteLength(text);
    this.number(length);
    this.#reserve(length);
    this.#at += this.#bytes.write(text, this.#at);
  }

  hex(digits: string): void {
    this.#reserve(digits.length / 2);
    this.#at += this.#bytes.write(digits, this.#at, "hex");
  }

  milliseconds(value: number): void {
    this.#reserve(TIME_BYTES);
    this.#at = this.#bytes.writeIntLE(value, this.#at, TIME_BYTES);
  }

  #reserve(length: number): void {
    if (this.#at + length > this.#bytes.length)
      this.#bytes = Buffer.concat([this.#bytes], 2 * (this.#at + length));
  }
}

export class ByteReader {
  at: number;
  readonly #bytes: Buffer;

  constructor(bytes: Uint8Array, at: number) {
    this.#bytes = asBuffer(bytes);
    this.at = at;
  }

  number(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.#bytes[this.at++] ?? 0;
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }

  id(): NodeId {
    const entry = this.number();
    return nodeId(this.number(), this.number(), entry);
  }

  text(): string {
    return this.#string("utf8", this.number());
  }

  hex(digits: number): string {
    return this.#string("hex", digits / 2);
  }

  milliseconds(): number {
    this.at += TIME_BYTES;
    return this.#bytes.readIntLE(this.at - TIME_BYTES, TIME_BYTES);
  }

  #string(encoding: "utf8" | "hex", length: number): string {
    this.at += length;
    return this.#bytes.toString(encoding, this.at - length, this.at);
  }
}
