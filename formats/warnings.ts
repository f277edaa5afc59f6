const MOST_WARNINGS = 100;
const LONGEST_WARNING = 2000;

/** Sentences for the person who imports. A report is stored and polled, so it cannot grow with the file. */
export class Warnings {
  readonly #kept = new Set<string>();
  #dropped = 0;
  readonly #passedOver = new Map<string, number>();

  readonly passOver = (what: string, count = 1): void => {
    const isKept = this.#passedOver.has(what) || this.#passedOver.size < MOST_WARNINGS;
    const heading = isKept ? what : "things of other kinds";
    if (count > 0) this.#passedOver.set(heading, (this.#passedOver.get(heading) ?? 0) + count);
  };

  passedOver(): Record<string, number> {
    return Object.fromEntries(this.#passedOver);
  }

  readonly add = (sentence: string): void => {
    const short = sentence.slice(0, LONGEST_WARNING).toWellFormed();
    if (this.#kept.has(short)) return;
    if (this.#kept.size < MOST_WARNINGS) this.#kept.add(short);
    else this.#dropped += 1;
  };

  list(): string[] {
    const more = `${this.#dropped.toLocaleString("en")} more warnings are not shown.`;
    const counts = Array.from(
      this.#passedOver,
      ([what, count]) => `Passed over: ${what} (${count.toLocaleString("en")}).`,
    );
    return [...this.#kept, ...counts, ...(this.#dropped > 0 ? [more] : [])];
  }
}
