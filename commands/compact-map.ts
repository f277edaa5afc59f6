import { hash } from "node:crypto";

const FULLEST = 0.8;
/** A slot is three numbers of its key's digest, the number of its value's prefix, and one more than the number that ends the value. */
const [PREFIX, NUMBER, SLOT] = [3, 4, 5];
const MOST_DIGITS = 9;

/**
 * A map from texts to ids, for the millions that an import must remember, in 25 to 50 bytes each and no objects. It
 * keeps 96 bits of a key's SHA-256, and of a value the number at its end. What comes before that should be one of few.
 */
export class CompactMap {
  readonly #prefixes: string[] = [];
  readonly #prefixNumbers = new Map<string, number>();
  #slots = new Uint32Array(16 * SLOT);
  #size = 0;

  get size(): number {
    return this.#size;
  }

  get(key: string): string | undefined {
    if (this.#size === 0) return undefined;

    const at = placeIn(this.#slots, slotFor(key), 0);
    const [prefix = 0, number = 0] = [this.#slots[at + PREFIX], this.#slots[at + NUMBER]];
    return prefix === 0 ? undefined : `${this.#prefixes[prefix - 1]}${number === 0 ? "" : number - 1}`;
  }

  set(key: string, value: string): void {
    const prefix = value.slice(0, startOfNumber(value));
    if (!this.#prefixNumbers.has(prefix)) this.#prefixNumbers.set(prefix, this.#prefixes.push(prefix));

    const slot = slotFor(key);
    slot[PREFIX] = this.#prefixNumbers.get(prefix) as number;
    slot[NUMBER] = prefix === value ? 0 : Number(value.slice(prefix.length)) + 1;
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

/** Where the longest number at a text's end begins that fits a slot, and is written back just so. */
function startOfNumber(value: string): number {
  let start = value.length;
  for (let at = start - 1; at >= 0 && value.length - at <= MOST_DIGITS; at -= 1) {
    const digit = value.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) break;
    if (digit > 0 || at === value.length - 1) start = at;
  }
  return start;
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
