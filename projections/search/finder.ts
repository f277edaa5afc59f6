import { holds } from "../../domain/rights/access.ts";
import { entryOf, type Node } from "../../domain/tree/node.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import { type Scan, scan } from "../reading/paging.ts";
import { type Reading, rowsOf } from "../reading/reading.ts";
import { yieldIfBusy } from "../reading/yield-if-busy.ts";
import type { Word } from "../runner/view-store.ts";
import { type Document, documentsOf, type Field } from "./documents.ts";
import type { Sieve } from "./filters.ts";
import { MARK } from "./index-words.ts";
import { findTerm, type Term, type Terms } from "./query.ts";
import type { SearchRow } from "./search.ts";
import { BREAK } from "./words.ts";

/** How many texts a search reads and rejects before it cuts its page short. The cursor goes on from there. */
const MOST_MISSES = 3000;
const MOST_INDEX_WORDS = 32;
const TEXTS_AT_ONCE = 50;
const SAMPLE = 24;

export interface Lookup extends Pick<Scan, "above" | "below" | "descending"> {
  /** The words must all be in the name. */
  readonly inName?: boolean;
  /** Lists of marks. A row must have one of each. */
  readonly marks?: readonly (readonly string[])[];
  readonly keep?: (document: Document) => boolean;
}

export interface Found {
  readonly documents: Document[];
  /** The key at which it stopped, unless it came to the end. */
  readonly stoppedAt?: number;
}

/** Finds one query's matches for one caller. The index only proposes nodes; each is then read and checked. */
export class Finder {
  readonly terms: Terms;
  readonly sieve: Sieve;
  readonly #reading: Reading;
  #misses = 0;

  constructor(reading: Reading, terms: Terms, sieve: Sieve) {
    this.#reading = reading;
    this.terms = terms;
    this.sieve = sieve;
  }

  /** The same search with only one of the words. */
  for(term: Term): Finder {
    return new Finder(this.#reading, { ...this.terms, wanted: [term] }, this.sieve);
  }

  get isSpent(): boolean {
    return this.#misses >= MOST_MISSES;
  }

  async take(count: number, lookup: Lookup): Promise<Found> {
    const documents: Document[] = [];
    let misses = 0;
    for await (const nodes of this.#candidates(this.terms.wanted, lookup, count)) {
      for (let start = 0; start < nodes.length; start += TEXTS_AT_ONCE) {
        for await (const document of documentsOf(this.#reading, nodes.slice(start, start + TEXTS_AT_ONCE))) {
          if (this.#matches(document) && (lookup.keep?.(document) ?? true)) documents.push(document);
          else {
            misses += 1;
            this.#misses += 1;
          }
          if (documents.length === count || misses === MOST_MISSES)
            return { documents, stoppedAt: entryOf(document.node.id) };
          await yieldIfBusy();
        }
      }
    }
    return { documents };
  }

  /** Whether the index proposes anything at all. */
  async mayHave(lookup: Lookup): Promise<boolean> {
    for await (const nodes of this.#candidates(this.terms.wanted, lookup, 1))
      if (nodes.length > 0) return true;
    return false;
  }

  /**
   * Estimates the share of all nodes that have a term, from how far back one must go to find its newest uses. Only
   * what the caller may open counts.
   */
  async shareWith(term: Term, below: number): Promise<number> {
    const keys: number[] = [];
    for await (const nodes of this.#candidates([term], { below, descending: true }, SAMPLE)) {
      for (const node of nodes) if (holds(this.#reading, "observer", node)) keys.push(entryOf(node.id));
      if (keys.length >= SAMPLE) break;
    }
    return Math.max(1, Math.min(keys.length, SAMPLE)) / (below - (keys[SAMPLE - 1] ?? 0));
  }

  #matches({ name, texts }: Document): boolean {
    const fields = [name, ...texts];
    return hasAll(fields, this.terms.wanted) && !this.terms.unwanted.some((term) => hasAll(fields, [term]));
  }

  async *#candidates(
    terms: readonly Term[],
    { inName, marks = [], keep, ...range }: Lookup,
    first: number,
  ): AsyncGenerator<Node[]> {
    const words = terms.flatMap(({ words: all, isPrefix: prefix }): Word[] =>
      [...new Set(all)]
        .filter((word) => word !== BREAK)
        .map((word) => ({ text: inName ? MARK.inName(word) : word, prefix })),
    );
    // What a mere viewer may not read must not decide whether they find a node, so the index leaves out only posts.
    const unwanted = this.terms.unwanted.flatMap(({ words: all }) =>
      all.length === 1 ? [[MARK.post, ...all]] : [],
    );
    const hints = {
      phrases: terms.flatMap(({ words: all }) => (all.length > 1 ? [all.slice(0, MOST_INDEX_WORDS)] : [])),
      anyOf: [...this.sieve.anyOf, ...marks],
      without: [...this.sieve.without, ...unwanted],
    };
    const query = { ...range, words: words.slice(0, MOST_INDEX_WORDS), hints };
    for await (const run of scan<SearchRow>(rowsOf(this.#reading, "search"), "nodes", query, first)) {
      yield nodesOf(
        this.#reading.site,
        run.map(({ id }) => id),
      ).filter(this.sieve.admits);
    }
  }
}

export function hasAll(fields: readonly Field[], terms: readonly Term[]): boolean {
  return terms.every((term) => fields.some(({ tokens }) => findTerm(tokens, term).length > 0));
}
