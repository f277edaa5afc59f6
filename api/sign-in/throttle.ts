import { sha256Of } from "../../commands/content.ts";
import { KeyedMutex } from "../../commands/keyed-mutex.ts";
import type { Records } from "../../commands/ports/vault.ts";
import { isRunning, MINUTE_MS } from "../../domain/clock.ts";
import { type Limits, pastLimit } from "../../domain/limits.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { foldName } from "../../domain/tree/names.ts";
import { networkOf } from "./network.ts";

const SHELF = "failed-sign-ins";

interface Failure {
  readonly at: number;
  /** Four digits of a hash: enough to tell logins apart, but not to find a password that was typed as one. */
  readonly login: string;
}

interface Failures {
  readonly failures: readonly Failure[];
  readonly expires: string;
}

/** Counts each address's wrong passwords in the vault, where every process sees them. */
export class Throttle {
  readonly #records: Records;
  readonly #limits: Limits;
  readonly #turns = new KeyedMutex();

  constructor(records: Records, limits: Limits) {
    this.#records = records;
    this.#limits = limits;
  }

  /**
   * Checking a password is slow on purpose, and few threads do it. So the attempts from one address take
   * turns: they keep one thread busy at most, and a burst of them cannot slip past the count.
   */
  attempt(address: string, login: string, isRight: () => Promise<boolean>): Promise<boolean | Refusal> {
    const key = sha256Of(networkOf(address));
    return this.#turns.take(key, () => this.#attempt(key, sha256Of(foldName(login)).slice(0, 4), isRight));
  }

  async #attempt(key: string, login: string, isRight: () => Promise<boolean>): Promise<boolean | Refusal> {
    let verdict: Promise<boolean> | undefined;
    // If another process counts a failure meanwhile, the limit is looked at again before the verdict is given.
    for (;;) {
      const stored = await this.#records.get<Failures>(SHELF, key);
      const recent = stored?.failures.filter(({ at }) => isRunning(at, MINUTE_MS, Date.now())) ?? [];
      const refusal = this.#check(recent, login);
      if (refusal) return refusal;
      verdict ??= isRight();
      if (await verdict) return true;
      const at = Date.now();
      const value = { failures: [...recent, { at, login }], expires: new Date(at + MINUTE_MS).toISOString() };
      if (await this.#records.swap<Failures>({ shelf: SHELF, key, value }, stored)) return false;
    }
  }

  #check(recent: readonly Failure[], login: string): Refusal | undefined {
    const limits = this.#limits;
    if (recent.filter((failure) => failure.login === login).length >= limits.failedSignInsPerMinute) {
      return pastLimit(limits, "failedSignInsPerMinute", "Too many failed sign-ins; wait a minute");
    }
    if (recent.length < limits.failedSignInsPerAddress) return undefined;
    const what = "Too many wrong passwords have come from your address; wait a minute";
    return pastLimit(limits, "failedSignInsPerAddress", what);
  }
}
