import { Digests } from "./digests.ts";
import type { PackedValue } from "./packed-value.ts";
import { Series } from "./series.ts";

const MOST_DIGITS = 9;
const MOST_SERIES = 8;

/**
 * A map from texts to ids, for the millions that an import must remember, with no object for any. Of a value it keeps
 * the number at its end. What comes before that should be one of few.
 */
export class CompactMap {
  readonly #prefixes: string[] = [];
  readonly #prefixNumbers = new Map<string, number>();
  /** By what stands before the number, such as `message:`, or nothing. */
  readonly #series = new Map<string, Series>();
  readonly #others = new Digests();

  get isEmpty(): boolean {
    return this.#prefixes.length === 0;
  }

  get(key: string): string | undefined {
    if (this.isEmpty) return undefined;

    const start = startOfNumber(key);
    const series = start < key.length ? this.#series.get(key.slice(0, start)) : undefined;
    const [prefix, number] = series?.get(Number(key.slice(start))) ?? this.#others.get(key) ?? [0, 0];
    return prefix === 0 ? undefined : `${this.#prefixes[prefix - 1]}${number === 0 ? "" : number - 1}`;
  }

  set(key: string, value: string): void {
    const packed = this.#pack(value);
    const start = startOfNumber(key);
    const series = start < key.length ? this.#seriesFor(key.slice(0, start)) : undefined;
    if (!series?.set(Number(key.slice(start)), packed)) this.#others.set(key, packed);
  }

  #pack(value: string): PackedValue {
    const prefix = value.slice(0, startOfNumber(value));
    if (!this.#prefixNumbers.has(prefix)) this.#prefixNumbers.set(prefix, this.#prefixes.push(prefix));
    return [
      this.#prefixNumbers.get(prefix) as number,
      prefix === value ? 0 : Number(value.slice(prefix.length)) + 1,
    ];
  }

  #seriesFor(name: string): Series | undefined {
    if (!this.#series.has(name) && this.#series.size < MOST_SERIES) this.#series.set(name, new Series());
    return this.#series.get(name);
  }
}

/** Where the longest number at a text's end begins that has no leading zero, and fits in four bytes. */
function startOfNumber(text: string): number {
  let start = text.length;
  for (let at = start - 1; at >= 0 && text.length - at <= MOST_DIGITS; at -= 1) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) break;
    if (digit > 0 || at === text.length - 1) start = at;
  }
  return start;
}
