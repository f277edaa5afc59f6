import type { PackedValue } from "./packed-value.ts";
/** Values for keys that count up, at eight bytes each. */
export class Series {
  #cells = new Uint32Array(0);
  #offered = 0;

  get(index: number): PackedValue | undefined {
    const prefix = this.#cells[2 * index];
    return prefix ? [prefix, this.#cells[2 * index + 1] as number] : undefined;
  }

  /** `false` for a number so far beyond the others that most cells would stay empty. */
  set(index: number, value: PackedValue): boolean {
    this.#offered += 1;
    if (2 * index >= this.#cells.length) {
      if (index > 4 * this.#offered + 64) return false;

      const cells = new Uint32Array(2 * Math.ceil(1.5 * index + 1));
      cells.set(this.#cells);
      this.#cells = cells;
    }
    this.#cells[2 * index] = value[0];
    this.#cells[2 * index + 1] = value[1];
    return true;
  }
}
