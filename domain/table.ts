/** In a draft, marks a key that was deleted. */
const GONE = Symbol();

/**
 * A map that can be drafted on. A draft reads through to its base and keeps its own writes apart
 * until `commit`, so an abandoned draft leaves no trace, and making one costs nothing.
 */
export class Table<K, V> {
  readonly #base: Table<K, V> | undefined;
  #rows: Map<K, V | typeof GONE> | undefined;

  constructor(base?: Table<K, V>) {
    this.#base = base;
  }

  get(key: K): V | undefined {
    const value = this.#rows?.get(key);
    if (value === undefined) return this.#base?.get(key);
    return value === GONE ? undefined : value;
  }

  /** `undefined` deletes the key. */
  set(key: K, value: V | undefined): void {
    this.#rows ??= new Map();
    if (value !== undefined) this.#rows.set(key, value);
    else if (this.#base) this.#rows.set(key, GONE);
    else this.#rows.delete(key);
  }

  delete(key: K): void {
    this.set(key, undefined);
  }

  *entries(): Generator<[K, V]> {
    for (const entry of this.#base?.entries() ?? []) if (!this.#rows?.has(entry[0])) yield entry;
    for (const entry of this.#rows ?? []) if (entry[1] !== GONE) yield entry as [K, V];
  }

  keys(): K[] {
    return this.#base ? Array.from(this.entries(), ([key]) => key) : [...(this.#rows?.keys() ?? [])];
  }

  values(): V[] {
    return this.#base
      ? Array.from(this.entries(), ([, value]) => value)
      : ([...(this.#rows?.values() ?? [])] as V[]);
  }

  draft(): Table<K, V> {
    return new Table(this);
  }

  /** Makes a draft's own writes, deletions included, in another table. */
  commit(into: Table<K, V> | undefined = this.#base): void {
    this.#rows?.forEach((value, key) => void into?.set(key, value === GONE ? undefined : value));
  }
}

/** A table of tables, drafted on in the same way: parent to children, token to grants. */
export class Index<G, K, V> {
  readonly #base: Index<G, K, V> | undefined;
  #groups: Map<G, Table<K, V>> | undefined;
  #deferred: Map<G, () => Iterable<[K, V]>> | undefined;

  constructor(base?: Index<G, K, V>) {
    this.#base = base;
  }

  /** One group's rows, for reading. */
  in(group: G): Pick<Table<K, V>, "get" | "entries" | "keys" | "values"> {
    return this.#find(group) ?? (NO_ROWS as Table<K, V>);
  }

  set(group: G, key: K, value: V | undefined): void {
    this.#writable(group).set(key, value);
  }

  delete(group: G, key: K): void {
    this.set(group, key, undefined);
  }

  /** Gives a group that has no rows yet its rows, which are only worked out when it is first used. */
  defer(group: G, rows: () => Iterable<[K, V]>): void {
    this.#deferred ??= new Map();
    this.#deferred.set(group, rows);
  }

  groups(): G[] {
    return [
      ...new Set([
        ...(this.#base?.groups() ?? []),
        ...(this.#groups?.keys() ?? []),
        ...(this.#deferred?.keys() ?? []),
      ]),
    ];
  }

  draft(): Index<G, K, V> {
    return new Index(this);
  }

  commit(): void {
    if (!this.#groups || !this.#base) return;
    for (const [group, rows] of this.#groups) rows.commit(this.#base.#writable(group));
  }

  #writable(group: G): Table<K, V> {
    this.#groups ??= new Map();
    let rows = this.#own(group);
    if (!rows) {
      rows = this.#base ? (this.#base.#find(group) ?? new Table<K, V>()).draft() : new Table();
      this.#groups.set(group, rows);
    }
    return rows;
  }

  #own(group: G): Table<K, V> | undefined {
    const deferred = this.#deferred?.get(group);
    if (deferred) {
      this.#deferred?.delete(group);
      for (const [key, value] of deferred()) this.set(group, key, value);
    }
    return this.#groups?.get(group);
  }

  #find(group: G): Table<K, V> | undefined {
    return this.#own(group) ?? (this.#base ? this.#base.#find(group) : undefined);
  }
}

const NO_ROWS = new Table<unknown, unknown>();
