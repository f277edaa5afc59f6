import { LONGEST_WORD } from "./fold-word.ts";

const OFTEN = 3;
const SHORTEST_NOTED = 4;
const SPACE = 32;
/** Set in an ASCII digit or small letter, and all that a capital lacks. */
const SMALL = 32;
/** Of the table of counts. In a text with more different words than half of this, the later ones are not counted. */
const SLOTS = 2 ** 14;
const [FNV_START, FNV_PRIME] = [0x811c9dc5, 0x01000193];

/**
 * Words in their order, and which of them come often. It holds them as bytes, since making a string of each word
 * took longer than all else that the search view does.
 */
export class WordList {
  readonly #often: string[] = [];
  /** Pairs of a word's hash and its count, and the places of those that are in use. */
  readonly #counts = new Int32Array(2 * SLOTS);
  readonly #used: number[] = [];
  #bytes = Buffer.allocUnsafe(2048);
  #length = 0;

  /** One list serves text after text, and so makes no garbage. */
  clear(): void {
    for (const slot of this.#used) this.#counts[slot + 1] = 0;

    this.#used.length = this.#often.length = this.#length = 0;
  }

  add(word: string, isCounted: boolean): void {
    this.#reserve(3 * word.length);
    const start = this.#length;
    this.#end(start, start + this.#bytes.write(word, start), isCounted && word.length >= SHORTEST_NOTED);
  }

  /** The same for a run of ASCII letters and digits in a text, which goes in lower case and is counted. */
  addPlain(codes: Uint16Array, from: number, to: number): void {
    this.#reserve(LONGEST_WORD);
    const [bytes, start] = [this.#bytes, this.#length];
    for (let at = from; at < to; at += 1) bytes[start + at - from] = (codes[at] as number) | SMALL;
    this.#end(start, start + to - from, to - from >= SHORTEST_NOTED);
  }

  get often(): readonly string[] {
    return this.#often;
  }

  /** With a space between. */
  toString(): string {
    return this.#bytes.toString("utf8", 0, Math.max(0, this.#length - 1));
  }

  #end(start: number, end: number, isCounted: boolean): void {
    const bytes = this.#bytes;
    bytes[end] = SPACE;
    this.#length = end + 1;
    if (!isCounted) return;

    let hash = FNV_START;
    for (let at = start; at < end; at += 1) hash = Math.imul(hash ^ (bytes[at] as number), FNV_PRIME);
    // Two words that share a hash count as one, which at worst ranks a text a little higher.
    if (this.#count(hash) === OFTEN) this.#often.push(bytes.toString("utf8", start, end));
  }

  #count(hash: number): number {
    const counts = this.#counts;
    let slot = 2 * (hash & (SLOTS - 1));
    while (counts[slot + 1] !== 0 && counts[slot] !== hash) slot = (slot + 2) % counts.length;
    const count = (counts[slot + 1] as number) + 1;
    if (count === 1 && this.#used.length === SLOTS / 2) return 0;
    if (count === 1) this.#used.push(slot);

    counts[slot] = hash;
    counts[slot + 1] = count;
    return count;
  }

  #reserve(length: number): void {
    const needed = this.#length + length + 1;
    if (needed > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * needed);
  }
}
