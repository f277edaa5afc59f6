import { ByteReader, ByteWriter } from "./bytes.ts";

export const PAGE_SLOTS = 256;

const heading = new ByteWriter();

/**
 * The records of a run of entry numbers, each after its slot and its length. Bytes are never overwritten: a
 * changed record is added at the end, and the old one is dropped when the page next needs more room.
 */
export class PostPage {
  #bytes: Uint8Array;
  #used: number;
  /** By slot: one more than the place of its newest record, or 0 if it has none. */
  readonly #places = new Uint32Array(PAGE_SLOTS);

  constructor(bytes: Uint8Array = Buffer.alloc(0)) {
    this.#bytes = bytes;
    this.#used = bytes.length;
    for (let place = 0; place < bytes.length; place = this.#endOf(place)) {
      this.#places[bytes[place] as number] = place + 1;
    }
  }

  /** Later writes leave these as they are. */
  get bytes(): Uint8Array {
    return this.#bytes.subarray(0, this.#used);
  }

  read(slot: number): ByteReader | undefined {
    const place = this.#places[slot];
    if (!place) return undefined;
    const record = new ByteReader(this.#bytes, place);
    record.number();
    return record;
  }

  write(slot: number, record: Uint8Array): void {
    heading.number(record.length);
    const length = heading.take();
    const needed = 1 + length.length + record.length;
    if (this.#used + needed > this.#bytes.length) this.repack((live) => needed + Math.max(live >> 1, 4096));
    this.#places[slot] = this.#used + 1;
    this.#bytes[this.#used] = slot;
    this.#bytes.set(length, this.#used + 1);
    this.#bytes.set(record, this.#used + 1 + length.length);
    this.#used += needed;
  }

  /** Copies the newest records to new memory, with some room to spare after them. */
  repack(spare: (live: number) => number): void {
    let live = 0;
    for (const place of this.#places) if (place) live += this.#endOf(place - 1) - place + 1;
    const bytes = Buffer.allocUnsafeSlow(live + spare(live));
    if (live === this.#used) bytes.set(this.bytes);
    else this.#copyNewest(bytes);
    this.#bytes = bytes;
    this.#used = live;
  }

  #copyNewest(bytes: Uint8Array): void {
    let used = 0;
    this.#places.forEach((place, slot) => {
      if (!place) return;
      this.#places[slot] = used + 1;
      const record = this.#bytes.subarray(place - 1, this.#endOf(place - 1));
      bytes.set(record, used);
      used += record.length;
    });
  }

  #endOf(place: number): number {
    const record = new ByteReader(this.#bytes, place + 1);
    const length = record.number();
    return record.at + length;
  }
}
