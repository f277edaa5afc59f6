import type { Key, Query, Row, RowReader } from "./view-store.ts";

const MOST_ROWS = 20_000;
const MOST_AT_ONCE = 256;

/** The views that pages are made of. Their rows hold nobody's words. */
export const REMEMBERED_VIEWS: ReadonlySet<string> = new Set(["boards", "catalog"]);

/** A view's answers, for as long as it stands at one position. They are the same for every caller. */
export class RememberedRows implements RowReader {
  readonly #rows: RowReader;
  readonly #positionNow: () => number;
  #answers = new Map<string, readonly Row[]>();
  #position = -1;
  #size = 0;

  constructor(rows: RowReader, positionNow: () => number) {
    this.#rows = rows;
    this.#positionNow = positionNow;
  }

  get<R extends Row>(collection: string, keys: readonly Key[]): Promise<R[]> {
    return this.#answer(collection + JSON.stringify(keys), () => this.#rows.get<R>(collection, keys));
  }

  find<R extends Row>(collection: string, query: Query): Promise<R[]> {
    return this.#answer(collection + JSON.stringify(query), () => this.#rows.find<R>(collection, query));
  }

  async #answer<R extends Row>(question: string, ask: () => Promise<R[]>): Promise<R[]> {
    if (this.#position !== this.#positionNow() || this.#size > MOST_ROWS) {
      [this.#answers, this.#position, this.#size] = [new Map(), this.#positionNow(), 0];
    }
    // If the view moves on meanwhile, the answer goes into a map that nobody looks at any more.
    const answers = this.#answers;
    const known = answers.get(question);
    if (known) return known.slice() as R[];
    const rows = await ask();
    if (rows.length > MOST_AT_ONCE) return rows;
    answers.set(question, rows.slice());
    this.#size += rows.length + Math.ceil(question.length / 200);
    return rows;
  }
}
