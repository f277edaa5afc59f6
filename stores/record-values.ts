import type { VaultRecord } from "../commands/ports/vault.ts";

/** A shorter text is parsed faster than it is looked up. */
const SHORTEST_KEPT = 1000;
const MOST_KEPT = 4 * 1024 * 1024;

/**
 * Turns records' values into JSON and back. A member's marks and inbox are large, and every page reads them. So a value
 * is kept beside its text, and is given again if the store has that very text. Callers must not change a value.
 */
export class RecordValues {
  readonly #known = new Map<string, { readonly text: string; readonly value: unknown }>();
  #length = 0;

  parse<Value>(shelf: string, key: string, text: string): Value {
    const known = this.#known.get(`${shelf} ${key}`);
    if (known?.text === text) return known.value as Value;

    const value = JSON.parse(text);
    this.#keep(`${shelf} ${key}`, text, value);
    return value;
  }

  /** The text for a value that is about to be stored, which then need not be parsed when it is read back. */
  toStore({ shelf, key, value }: VaultRecord<unknown>): string {
    const text = JSON.stringify(value);
    this.#keep(`${shelf} ${key}`, text, value);
    return text;
  }

  textOf(shelf: string, key: string, value: unknown): string {
    const known = this.#known.get(`${shelf} ${key}`);
    return known && known.value === value ? known.text : JSON.stringify(value);
  }

  /** So that an erased member's records do not linger in memory. */
  clear(): void {
    this.#known.clear();
    this.#length = 0;
  }

  #keep(place: string, text: string, value: unknown): void {
    if (text.length < SHORTEST_KEPT) return;
    if (this.#length > MOST_KEPT) this.clear();
    this.#length += text.length - (this.#known.get(place)?.text.length ?? 0);
    this.#known.set(place, { text, value });
  }
}
