import type { Limits } from "../../domain/limits.ts";
import { pastLimit } from "../../domain/limits.ts";
import { Refused, refuse } from "../../domain/refusal.ts";

export const MOST_FILES = 1000;
/** Text packs to a tenth or so. What packs far better than that is a trap, and need not be unpacked to its end. */
const MOST_GROWTH = 200;
const ALWAYS_ALLOWED = 64 * 1024 * 1024;

/** How much one import may unpack, over all of its archives and those inside them. */
export class Allowance {
  readonly #limits: Limits;
  readonly #plausible: number;
  #bytes = 0;
  #files = 0;

  constructor(limits: Limits, packedBytes: number) {
    this.#limits = limits;
    this.#plausible = Math.max(ALWAYS_ALLOWED, packedBytes * MOST_GROWTH);
  }

  takeFile(): void {
    this.#files += 1;
    if (this.#files > MOST_FILES) throw tooManyFiles();
  }

  takeBytes(count: number): void {
    this.#bytes += count;
    if (this.#bytes > this.#limits.unpackedBytes) {
      throw new Refused(pastLimit(this.#limits, "unpackedBytes", "The archive unpacks to too much"));
    }
    if (this.#bytes > this.#plausible) {
      const detail = `The archive unpacks to more than the limit of ${MOST_GROWTH} times its size. Import it unpacked.`;
      throw new Refused(refuse("too-large", detail));
    }
  }
}

export function tooManyFiles(): Refused {
  return new Refused(
    refuse("too-large", `There are too many files: the limit is ${MOST_FILES} in one import.`),
  );
}

/** What an operating system adds to a folder by itself. */
export function isClutter(path: string): boolean {
  return path.split("/").some((name) => /^(\.(?!$)|__MACOSX$|Thumbs\.db$|desktop\.ini$)/i.test(name));
}
