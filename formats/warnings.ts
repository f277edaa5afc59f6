const MOST_WARNINGS = 100;
const LONGEST_WARNING = 2000;

/** Sentences for the person who imports. A report is stored and polled, so it cannot grow with the file. */
export class Warnings {
  readonly #kept = new Set<string>();
  #dropped = 0;

  readonly add = (sentence: string): void => {
    const short = sentence.slice(0, LONGEST_WARNING).toWellFormed();
    if (this.#kept.has(short)) return;
    if (this.#kept.size < MOST_WARNINGS) this.#kept.add(short);
    else this.#dropped += 1;
  };

  list(): string[] {
    const more = `${this.#dropped.toLocaleString("en")} more warnings are not shown.`;
    return this.#dropped > 0 ? [...this.#kept, more] : [...this.#kept];
  }
}
