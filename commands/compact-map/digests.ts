import { hash } from "node:crypto";
import type { PackedValue } from "./packed-value.ts";

const FULLEST = 0.8;
/** A slot is 96 bits of its key's SHA-256, and then the value. */
const [PREFIX, NUMBER, SLOT] = [3, 4, 5];

/** Values for any keys, at 25 to 50 bytes each. */
export class Digests {
  #slots = new Uint32Array(16 * SLOT);
  #size = 0;

  get(key: string): PackedValue | undefined {
    if (this.#size === 0) return undefined;

    const at = placeIn(this.#slots, slotFor(key), 0);
    const prefix = this.#slots[at + PREFIX];
    return prefix ? [prefix, this.#slots[at + NUMBER] as number] : undefined;
  }

  set(key: string, value: PackedValue): void {
    const slot = slotFor(key);
    slot[PREFIX] = value[0];
    slot[NUMBER] = value[1];
    const at = placeIn(this.#slots, slot, 0);
    if (this.#slots[at + PREFIX] === 0) this.#size += 1;
    this.#slots.set(slot, at);
    if (this.#size > (FULLEST * this.#slots.length) / SLOT) this.#grow();
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Uint32Array(2 * old.length);
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at + PREFIX]) this.#slots.set(old.subarray(at, at + SLOT), placeIn(this.#slots, old, at));
    }
  }
}

const scratch = new Uint32Array(SLOT);
const digestBytes = new Uint8Array(scratch.buffer, 0, 4 * PREFIX);

/** Valid until the next call. */
function slotFor(key: string): Uint32Array {
  const digest = hash("sha256", key, "binary");
  for (let at = 0; at < digestBytes.length; at += 1) digestBytes[at] = digest.charCodeAt(at);
  return scratch;
}

/** The slot that has the digest which stands at `from` in `source`, or else the free one where it belongs. */
function placeIn(slots: Uint32Array, source: Uint32Array, from: number): number {
  for (
    let at = ((source[from] as number) % (slots.length / SLOT)) * SLOT;
    ;
    at = (at + SLOT) % slots.length
  ) {
    if (slots[at + PREFIX] === 0) return at;
    if (
      slots[at] === source[from] &&
      slots[at + 1] === source[from + 1] &&
      slots[at + 2] === source[from + 2]
    )
      return at;
  }
}
