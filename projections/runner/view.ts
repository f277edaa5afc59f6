import type { Vault } from "../../commands/ports/vault.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import type { Key, Query, Row, RowReader, ViewSchema, Writes } from "./view-store.ts";

export type ViewVault = Pick<Vault, "describe" | "texts">;

/** A projection, written once against the port. It must give the same rows however events are batched. */
export interface View extends ViewSchema {
  /** A batch may end inside a change that names too much text for one. Otherwise changes are whole. */
  readonly splitsChanges?: boolean;
  project(rows: RowDraft, events: readonly LoggedEvent[], vault: ViewVault): Promise<void>;
}

/** One collection as a batch sees it: what is stored, with the batch's own writes laid over it. */
export class CollectionDraft<R extends Row> {
  readonly written = new Map<Key, R | null>();
  readonly #loaded = new Map<Key, R>();
  readonly #name: string;
  readonly #store: RowReader;

  constructor(store: RowReader, name: string) {
    this.#store = store;
    this.#name = name;
  }

  /** Fetches rows in one go, so that `get` has them. */
  async load(keys: Iterable<Key>): Promise<void> {
    const wanted = [...new Set(keys)].filter((key) => !this.written.has(key) && !this.#loaded.has(key));
    if (wanted.length === 0) return;
    for (const row of await this.#store.get<R>(this.#name, wanted)) this.#loaded.set(row.key, row);
  }

  /** A row that was loaded, or written in this batch. */
  get(key: Key): R | undefined {
    const written = this.written.get(key);
    return written === undefined ? this.#loaded.get(key) : (written ?? undefined);
  }

  /** Looks at stored rows only, as they were before this batch. */
  findStored(query: Query): Promise<R[]> {
    return this.#store.find<R>(this.#name, query);
  }

  put(row: R): void {
    this.written.set(row.key, row);
  }

  remove(key: Key): void {
    this.written.set(key, null);
  }
}

/** The writes of one batch. They commit together with its checkpoint, or not at all. */
export class RowDraft {
  readonly #store: RowReader;
  readonly #collections = new Map<string, CollectionDraft<Row>>();

  constructor(store: RowReader) {
    this.#store = store;
  }

  collection<R extends Row>(name: string): CollectionDraft<R> {
    const draft = this.#collections.get(name) ?? new CollectionDraft(this.#store, name);
    this.#collections.set(name, draft);
    return draft as CollectionDraft<R>;
  }

  get writes(): Writes {
    return new Map(Array.from(this.#collections, ([name, { written }]) => [name, written]));
  }
}
