import { newId } from "../commands/content.ts";
import type { AccountId } from "../domain/accounts.ts";
import type { Desk } from "./desk.ts";

const SHELF = "denials";
const MOST_RECORDS = 1000;
const MOST_IN_A_RECORD = 10;
const FLUSH_MS = 500;

/** A refused attempt. It holds nothing that was typed as a login, which may well be a password. */
export interface Denial {
  readonly id: string;
  readonly at: string;
  /** Who tried; for a failed sign-in, whose login it was. */
  readonly account: AccountId | null;
  /** The id of the API key that they tried it with. */
  readonly key?: string;
  readonly address: string;
  readonly route: string;
  readonly code: string;
  readonly command?: string;
  readonly node?: string;
  /** How many more of this account's came just after it, and were only counted. */
  readonly others?: number;
}

/**
 * The bounded record of refusals, in the vault. It writes one record an account every half second
 * at most, so a flood of refusals costs neither many writes nor the rest of the record at once.
 */
export class Denials {
  readonly #desk: Desk;
  readonly #waiting = new Map<AccountId | null, Denial[]>();
  #timer: NodeJS.Timeout | undefined;
  #flushing: Promise<void> = Promise.resolve();

  constructor(desk: Desk) {
    this.#desk = desk;
  }

  note(denial: Omit<Denial, "id" | "at">): void {
    const theirs = this.#waiting.get(denial.account) ?? [];
    const last = theirs[MOST_IN_A_RECORD - 1];
    if (last) theirs[MOST_IN_A_RECORD - 1] = { ...last, others: (last.others ?? 0) + 1 };
    else theirs.push({ ...denial, id: newId(), at: new Date().toISOString() });
    this.#waiting.set(denial.account, theirs);
    this.#timer ??= setTimeout(() => this.flush(), FLUSH_MS);
  }

  /** A record that cannot be written is lost: a refusal must not fail for want of its note. */
  flush(): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#flushing = this.#flushing.then(() => this.#write()).catch(() => undefined);
    return this.#flushing;
  }

  /** Newest first. */
  async all(): Promise<Denial[]> {
    await this.flush();
    const records = await this.#desk.vault.records.list<Denial[]>(SHELF, {
      descending: true,
      limit: MOST_RECORDS,
    });
    return records.flatMap(({ value }) => value).sort((a, b) => (a.id < b.id ? 1 : -1));
  }

  async #write(): Promise<void> {
    const waiting = [...this.#waiting];
    this.#waiting.clear();
    for (const [owner, value] of waiting) {
      await this.#desk.vault.records.put({ shelf: SHELF, key: newId(), value, owner: owner ?? undefined });
    }
    if (waiting.length === 0) return;
    const kept = await this.#desk.vault.records.list(SHELF, { descending: true, limit: 2 * MOST_RECORDS });
    if (kept.length > MOST_RECORDS) {
      await this.#desk.vault.records.remove(
        SHELF,
        kept.slice(MOST_RECORDS).map(({ key }) => key),
      );
    }
  }
}
