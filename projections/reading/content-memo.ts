/** What an entry costs beside its value. */
const ENTRY_BYTES = 200;

const memos = new Set<ContentMemo<unknown>>();

/**
 * Remembers what was worked out from content, by the content's id. Content never changes, so an entry cannot
 * go stale. That the content is still there, and that the reader may have it, is for the caller to check first.
 */
export class ContentMemo<Value> {
  readonly #entries = new Map<string, { readonly value?: Promise<Value>; bytes: number; ready?: Value }>();
  readonly #mostBytes: number;
  readonly #sizeOf: (value: Value) => number;
  #bytes = 0;
  #clearings = 0;

  constructor(mostBytes: number, sizeOf: (value: Value) => number) {
    this.#mostBytes = mostBytes;
    this.#sizeOf = sizeOf;
    memos.add(this as ContentMemo<unknown>);
  }

  of(id: string, make: () => Promise<Value>): Promise<Value> {
    const known = this.#entries.get(id);
    if (known) return known.value ?? Promise.resolve(known.ready as Value);
    const entry = { value: make(), bytes: 0 };
    this.#entries.set(id, entry);
    entry.value.then(
      (value) => {
        if (this.#entries.get(id) !== entry) return;
        entry.bytes = ENTRY_BYTES + this.#sizeOf(value);
        this.#bytes += entry.bytes;
        this.#makeRoom();
      },
      () => this.#entries.get(id) === entry && this.#entries.delete(id),
    );
    return entry.value;
  }

  /** The same for many ids, of which the unknown ones are fetched together. One that is not found is not remembered. */
  async all(
    ids: readonly string[],
    fetch: (ids: readonly string[]) => Promise<Map<string, Value>>,
  ): Promise<Map<string, Value>> {
    const found = new Map<string, Value>();
    const unknown: string[] = [];
    for (const id of ids) {
      const ready = this.peek(id);
      if (ready === undefined) unknown.push(id);
      else found.set(id, ready);
    }
    if (unknown.length === 0) return found;
    const clearings = this.#clearings;
    for (const [id, ready] of await fetch(unknown)) {
      found.set(id, ready);
      if (clearings === this.#clearings) this.keep(id, ready);
    }
    return found;
  }

  /** A value that `all` or `keep` has put here. */
  peek(id: string): Value | undefined {
    return this.#entries.get(id)?.ready;
  }

  keep(id: string, ready: Value): void {
    if (this.#entries.has(id)) return;
    const bytes = ENTRY_BYTES + this.#sizeOf(ready);
    this.#entries.set(id, { bytes, ready });
    this.#bytes += bytes;
    this.#makeRoom();
  }

  clear(): void {
    this.#clearings += 1;
    this.#entries.clear();
    this.#bytes = 0;
  }

  /** The oldest go first, and several at a time, since a map is slow to find its first entry among many removed ones. */
  #makeRoom(): void {
    if (this.#bytes <= this.#mostBytes) return;
    for (const [id, { bytes }] of this.#entries) {
      if (this.#bytes <= this.#mostBytes * 0.9) return;
      this.#entries.delete(id);
      this.#bytes -= bytes;
    }
  }
}

/** After an erasure, so that erased words do not linger in memory either. */
export function clearContentMemos(): void {
  for (const memo of memos) memo.clear();
}
