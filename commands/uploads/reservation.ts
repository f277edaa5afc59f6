import type { AccountId } from "../../domain/accounts.ts";
import { isRunning, MINUTE_MS } from "../../domain/clock.ts";
import { type Limits, pastLimit } from "../../domain/limits.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { Refused } from "../../domain/refusal.ts";
import { newId } from "../content.ts";
import { KeyedMutex } from "../keyed-mutex.ts";
import { isErased, type Vault } from "../ports/vault.ts";

const SHELF = "uploads-under-way";
/** After this long, the room that a dead process had reserved is free again. */
const HELD_MS = 10 * MINUTE_MS;
/** A file costs something however small it is, so the room also sets how many there may be. */
const BYTES_A_FILE = 16 * 1024;
const FILES_ALWAYS_ALLOWED = 100;
const AT_ONCE = 1000;

type Held = { readonly id: string; readonly bytes: number; readonly at: number };

interface UnderWay {
  /** New at every write, so that a swap fails even if an upload has both begun and ended meanwhile. */
  readonly revision: string;
  readonly held: readonly Held[];
}

/** Within a process, a member's reservations queue rather than collide. */
const turns = new KeyedMutex();

/**
 * Room in a member's storage for one upload under way. What they keep already is counted in the vault
 * itself, so a purge, a sweep or a restore has no figure to put right.
 */
export class Reservation {
  /** The id that the upload is to have. */
  readonly id = newId();
  readonly #vault: Vault;
  readonly #limits: Limits;
  readonly #author: AccountId;
  #held: Held | undefined;

  constructor(vault: Vault, limits: Limits, author: AccountId) {
    this.#vault = vault;
    this.#limits = limits;
    this.#author = author;
  }

  /** Throws `Refused` unless there is room for this many bytes in all. */
  async cover(bytes: number): Promise<void> {
    const held = this.#held;
    if (held && held.bytes >= bytes && isRunning(held.at, HELD_MS / 2, Date.now())) return;
    this.#held = await this.#hold(async (others) => {
      this.#check([bytes, ...others.map((other) => other.bytes), ...(await this.#keptBeside(others))]);
      return { id: this.id, bytes, at: Date.now() };
    });
  }

  /** It never fails: room that cannot be given back runs out by itself. */
  async release(): Promise<void> {
    if (this.#held) await this.#hold(async () => undefined).catch(() => undefined);
  }

  #check(sizes: readonly number[]): void {
    const most = this.#limits.memberStorageBytes;
    const mostFiles = Math.max(FILES_ALWAYS_ALLOWED, Math.floor(most / BYTES_A_FILE));
    if (sizes.length <= mostFiles && sizes.reduce((sum, size) => sum + size) <= most) return;
    const what =
      sizes.length > mostFiles
        ? `You have ${mostFiles.toLocaleString("en")} uploads, which is as many as your storage holds`
        : "Together with your other uploads, this is more than your storage holds";
    throw new Refused(pastLimit(this.#limits, "memberStorageBytes", what));
  }

  /** The sizes of the member's stored uploads, less those that are counted as under way. */
  async #keptBeside(others: readonly Held[]): Promise<number[]> {
    const counted = new Set(others.map(({ id }) => id));
    const sizes: number[] = [];
    for (let above: string | undefined = ""; above !== undefined; ) {
      const page = await this.#vault.list({ author: this.#author, above, limit: AT_ONCE });
      for (const entry of page) {
        if (!isErased(entry) && entry.upload && !counted.has(entry.id)) sizes.push(entry.size);
      }
      above = page[AT_ONCE - 1]?.id;
    }
    return sizes;
  }

  #hold(decide: (others: readonly Held[]) => Promise<Held | undefined>): Promise<Held | undefined> {
    const { records } = this.#vault;
    const owner = this.#author;
    return turns.take(owner, async () => {
      for (;;) {
        const stored = await records.get<UnderWay>(SHELF, owner);
        const others = (stored?.held ?? []).filter(
          ({ id, at }) => id !== this.id && isRunning(at, HELD_MS, Date.now()),
        );
        const own = await decide(others);
        const value = { revision: newId(), held: own ? [...others, own] : others };
        if (await records.swap<UnderWay>({ shelf: SHELF, key: owner, value, owner }, stored)) return own;
      }
    });
  }
}

/** For bytes that a command is about to store for a member. */
export async function checkRoom(
  vault: Vault,
  limits: Limits,
  author: AccountId,
  bytes: number,
): Promise<Refusal | undefined> {
  const reservation = new Reservation(vault, limits, author);
  try {
    return void (await reservation.cover(bytes));
  } catch (error) {
    if (error instanceof Refused) return error.refusal;
    throw error;
  } finally {
    await reservation.release();
  }
}
