const WINDOW_MS = 60_000;

/** Counts recent failures by key. Each process counts for itself. */
export class Throttle {
  readonly #most: number;
  /** In the order of their last failure. */
  readonly #failures = new Map<string, number[]>();
  readonly #turns = new Map<string, Promise<unknown>>();

  constructor(most: number) {
    this.#most = most;
  }

  /** Attempts under one key take turns, so that a burst of them cannot slip past the count. */
  attempt(key: string, succeeds: () => Promise<boolean>): Promise<boolean | "throttled"> {
    const turn = (this.#turns.get(key) ?? Promise.resolve()).then(() => this.#attempt(key, succeeds));
    const over = turn
      .catch(() => undefined)
      .then(() => this.#turns.get(key) === over && this.#turns.delete(key)) as Promise<unknown>;
    this.#turns.set(key, over);
    return turn;
  }

  async #attempt(key: string, succeeds: () => Promise<boolean>): Promise<boolean | "throttled"> {
    const since = Date.now() - WINDOW_MS;
    for (const [other, times] of this.#failures) {
      if ((times.at(-1) ?? 0) > since) break;
      this.#failures.delete(other);
    }
    const recent = this.#failures.get(key)?.filter((time) => time > since) ?? [];
    if (recent.length >= this.#most) return "throttled";
    if (await succeeds()) return true;
    this.#failures.delete(key);
    this.#failures.set(key, [...recent, Date.now()]);
    return false;
  }
}
