import type { Anchor } from "../../domain/change.ts";

export type Key = string | number;

/** A JSON object. Fields that are indexed, filtered or sorted by are top-level keys' values. */
export interface Row {
  readonly key: Key;
  /**
   * What `Query.words` matches, in collections that declare it; never read back. A word is lower
   * case, and of ASCII has only letters, digits and `-_.:`. An item may hold several with a space between,
   * which is far less for the garbage collector to carry while a batch is made.
   */
  readonly words?: readonly string[];
}

export interface CollectionSchema {
  readonly key: "number" | "string";
  /** Each is a list of fields that hold strings or numbers. A row without the first is not in it. */
  readonly indexes?: readonly (readonly string[])[];
  /** Whether rows have `words`. The key must then be a number. With "in-order", a store may keep their order, for phrases. */
  readonly words?: boolean | "in-order";
}

export interface ViewSchema {
  readonly name: string;
  /** Raise it whenever the rows would come out differently: the view then rebuilds itself. */
  readonly version: number;
  /** It keeps text from the vault, so what it removes must go from the store's own files too. */
  readonly holdsContent?: boolean;
  readonly collections: Readonly<Record<string, CollectionSchema>>;
}

export interface Word {
  readonly text: string;
  readonly prefix?: boolean;
}

/** Strings compare by their UTF-8 bytes. `sort` must be unique among the rows that match. */
export interface Query {
  /** Equality, on fields that are in some index. */
  readonly where?: Readonly<Record<string, Key>>;
  /** A row must have them all. Such a query sorts by `key`. */
  readonly words?: readonly Word[];
  /** With `words` or alone: a row must have at least one of these. Never empty. */
  readonly anyWord?: readonly string[];
  /** With `words`: what else the caller will ask of the rows. A store may use it to leave rows out, or give them anyway. */
  readonly hints?: Hints;
  /** `key` by default. Rows without the field are left out. */
  readonly sort?: string;
  readonly descending?: boolean;
  /** Exclusive bounds on the sort field. */
  readonly above?: Key;
  readonly below?: Key;
  /** So many rows are passed over first. Not with `words`. */
  readonly skip?: number;
  readonly limit: number;
}

export interface Hints {
  /** A row has each of these runs of words, just so. */
  readonly phrases?: readonly (readonly string[])[];
  /** A row has at least one word of each of these lists. */
  readonly anyOf?: readonly (readonly string[])[];
  /** A row lacks at least one word of each of these lists. */
  readonly without?: readonly (readonly string[])[];
}

/** One filling of a view. A rebuild fills a new one beside the live one. */
export interface Generation {
  readonly view: string;
  /** A later generation has a higher number, and no number is used twice. */
  readonly number: number;
  readonly version: number;
  readonly live: boolean;
  readonly checkpoint: Anchor;
}

/** By collection and key: the row's new state, or `null` to remove it. */
export type Writes = ReadonlyMap<string, ReadonlyMap<Key, Row | null>>;

export interface RowReader {
  /** Those that exist, in any order. */
  get<R extends Row>(collection: string, keys: readonly Key[]): Promise<R[]>;
  find<R extends Row>(collection: string, query: Query): Promise<R[]>;
}

export interface GenerationStore extends RowReader {
  /**
   * Moves the checkpoint and writes the rows as one, if the checkpoint is still at `from`. It takes rows
   * of any size and number. A store may write many in pieces, ahead of the checkpoint, but then all of
   * them are sure to follow, and no other commit can win meanwhile.
   */
  commit(from: number, to: Anchor, writes: Writes): Promise<boolean>;
  /** Of a store that writes in pieces: resolves once the commit under way, if there is one, is whole. */
  settle?(): Promise<void>;
}

/** A read of a generation that has been dropped, most likely by a rebuild in another process. */
export class GenerationGone extends Error {}

/** Every method rejects with `Unavailable` while the store cannot be used. */
export interface ViewStore {
  /** Of all views, oldest first. */
  generations(): Promise<Generation[]>;
  /** Adds an empty generation that is not live. */
  create(schema: ViewSchema): Promise<Generation>;
  /** Its reads throw `GenerationGone` once it is dropped, and its commits give `false`. */
  open(schema: ViewSchema, generation: number): GenerationStore;
  /** Makes a generation the live one and drops all older ones. Does nothing if it is gone. */
  promote(view: string, generation: number): Promise<void>;
  /** Makes sure that the view's removed rows and words are gone from the store's own files too. */
  scrub(view: string): Promise<void>;
  close(): Promise<void>;
}
