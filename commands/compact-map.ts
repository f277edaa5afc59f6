import { hash } from "node:crypto";

const FULLEST = 0.7;
/** A slot is two numbers of its key's digest, the number of its value's prefix, and the number that ends the value. */
const SLOT = 4;

/**
 * A map from texts to ids, for the millions that an import must remember, in about 60 bytes each and no objects. It
 * keeps 104 bits of a key's SHA-256, and of a value the number at its end. What comes before that should be one of few.
 */
export class CompactMap {
  readonly #prefixes: string[] = [];
  readonly #prefixNumbers = new Map<string, number>();
  #slots = new Float64Array(16 * SLOT);
  #size = 0;

  get(key: string): string | undefined {
    const at = placeIn(this.#slots, ...digestOf(key));
    const [prefix = 0, number = 0] = [this.#slots[at + 2], this.#slots[at + 3]];
    return prefix === 0 ? undefined : `${this.#prefixes[prefix - 1]}${number < 0 ? "" : number}`;
  }

  set(key: string, value: string): void {
    const [, prefix = value, digits] = /^(.*?)(0|[1-9]\d{0,14})$/s.exec(value) ?? [];
    const prefixNumber = this.#prefixNumbers.get(prefix) ?? this.#prefixes.push(prefix);
    this.#prefixNumbers.set(prefix, prefixNumber);
    const digest = digestOf(key);
    const at = placeIn(this.#slots, ...digest);
    if (this.#slots[at + 2] === 0) this.#size += 1;
    this.#slots.set([...digest, prefixNumber, digits ? Number(digits) : -1], at);
    if (this.#size > (FULLEST * this.#slots.length) / SLOT) this.#grow();
  }

  #grow(): void {
    const slots = new Float64Array(2 * this.#slots.length);
    for (let at = 0; at < this.#slots.length; at += SLOT) {
      const slot = this.#slots.subarray(at, at + SLOT);
      if (slot[2]) slots.set(slot, placeIn(slots, slot[0] as number, slot[1] as number));
    }
    this.#slots = slots;
  }
}

function digestOf(key: string): [number, number] {
  const hex = hash("sha256", key);
  return [Number.parseInt(hex.slice(0, 13), 16), Number.parseInt(hex.slice(13, 26), 16)];
}

/** The slot that has this digest, or else the free one where it belongs. */
function placeIn(slots: Float64Array, high: number, low: number): number {
  let at = (high % (slots.length / SLOT)) * SLOT;
  while (slots[at + 2] !== 0 && (slots[at] !== high || slots[at + 1] !== low))
    at = (at + SLOT) % slots.length;
  return at;
}
