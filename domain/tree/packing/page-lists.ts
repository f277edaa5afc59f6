/**
 * For each board and thread, the pages on which it has had a post. These are linked lists in one array, so a
 * thread costs no object. Nothing is ever taken off a list: the records say what is on a page now.
 */
export class PageLists {
  /** By the entry number of the board or thread: its newest cell. */
  readonly #newest = new Map<number, number>();
  /** A cell is a page's number and then the cell before it. Cell 0 ends every list. */
  #cells = new Float64Array(16);
  #used = 2;

  add(group: number, page: number): void {
    const newest = this.#newest.get(group) ?? 0;
    if (newest && this.#cells[newest] === page) return;
    if (this.#used === this.#cells.length) {
      const cells = new Float64Array(2 * this.#used);
      cells.set(this.#cells);
      this.#cells = cells;
    }
    this.#cells[this.#used] = page;
    this.#cells[this.#used + 1] = newest;
    this.#newest.set(group, this.#used);
    this.#used += 2;
  }

  /** A page may come more than once. */
  *of(group: number): Generator<number> {
    for (let cell = this.#newest.get(group); cell; cell = this.#cells[cell + 1])
      yield this.#cells[cell] as number;
  }
}
