/** What an entry costs beside its value. */
const ENTRY_BYTES = 200;

const memos = new Set<ContentMemo<unknown>>();

/**
 * Remembers what was worked out from content, by the content's id. Content never changes, so an entry cannot
 * go stale. That the content is still there, and that the reader may have it, is for the caller to check first.
 */
export class ContentMemo<Value> {
  readonly #entries = new Map<string, { readonly value: Promise<Value>; bytes: number }>();
  readonly #mostBytes: number;
  readonly #sizeOf: (value: Value) => number;
  #bytes = 0;

  constructor(mostBytes: number, sizeOf: (value: Value) => number) {
    this.#mostBytes = mostBytes;
    this.#sizeOf = sizeOf;
    memos.add(this as ContentMemo<unknown>);
  }

  of(id: string, make: () => Promise<Value>): Promise<Value> {
    const known = this.#entries.get(id);
    if (known) return known.value;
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

  clear(): void {
    this.#entries.clear();
    this.#bytes = 0;
  }

  /** The oldest go first. */
  #makeRoom(): void {
    for (const [id, { bytes }] of this.#entries) {
      if (this.#bytes <= this.#mostBytes) return;
      this.#entries.delete(id);
      this.#bytes -= bytes;
    }
  }
}

/** After an erasure, so that erased words do not linger in memory either. */
export function clearContentMemos(): void {
  for (const memo of memos) memo.clear();
}
