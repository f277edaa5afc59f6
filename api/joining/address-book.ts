import { sha256Of } from "../../commands/content.ts";
import type { AddressHolder } from "../../commands/joining/set-email.ts";
import { checkerOf } from "../../commands/validation.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { invalid, type Refusal } from "../../domain/refusal.ts";
import type { Desk } from "../desk.ts";

const AT_ONCE = 1000;
const checkFormat = checkerOf({ type: "string", format: "email", maxLength: 254 });

/** One plain address. It can hold no name, second address or line break, so it is safe in a mail's header. */
export function cleanAddress(typed: string, field = "email"): string | Refusal {
  const address = typed.trim();
  return checkFormat(address)
    ? invalid(field, "That is not an e-mail address, such as name@example.org.")
    : address;
}

export function isSameAddress(one: string | undefined, other: string): boolean {
  return one?.toLowerCase() === other.toLowerCase();
}

interface Edition {
  readonly asOf: number;
  /** The hash of each address, by its id in the vault. */
  readonly hashes: ReadonlyMap<string, string>;
  readonly holders: ReadonlyMap<string, AccountId>;
}

/** Finds accounts by their addresses, which only the vault holds. A search takes as long if it finds none. */
export class AddressBook {
  readonly #desk: Desk;
  #edition: Edition = { asOf: 0, hashes: new Map(), holders: new Map() };

  constructor(desk: Desk) {
    this.#desk = desk;
  }

  async addressOf(id: AccountId): Promise<string | undefined> {
    const account = this.#desk.replica.site.accounts.get(id);
    if (!account?.email || account.status === "erased") return undefined;
    return (await this.#desk.vault.texts([account.email.id])).get(account.email.id);
  }

  async holderOf(address: string): Promise<AddressHolder> {
    await this.#desk.writer.refresh();
    const { asOf, holders } = await this.#current();
    const holder = holders.get(hashOf(address));
    return { asOf, holder: holder && !this.#desk.replica.site.erasures.get(holder) ? holder : undefined };
  }

  async #current(): Promise<Edition> {
    const { replica, vault } = this.#desk;
    const [asOf, old] = [replica.site.counters.get("email") ?? 0, this.#edition];
    if (asOf === old.asOf) return old;
    const held = replica.site.accounts
      .values()
      .flatMap(({ id, email, status }) => (email && status !== "erased" ? { id, content: email.id } : []));
    const unread = held.map(({ content }) => content).filter((content) => !old.hashes.has(content));
    const hashes = new Map<string, string>();
    for (let start = 0; start < unread.length; start += AT_ONCE) {
      const texts = await vault.texts(unread.slice(start, start + AT_ONCE));
      for (const [content, address] of texts) hashes.set(content, hashOf(address));
    }
    const holders = new Map<string, AccountId>();
    for (const { id, content } of held) {
      const hash = hashes.get(content) ?? old.hashes.get(content);
      if (hash === undefined) continue;
      hashes.set(content, hash);
      holders.set(hash, id);
    }
    this.#edition = { asOf, hashes, holders };
    return this.#edition;
  }
}

function hashOf(address: string): string {
  return sha256Of(address.toLowerCase());
}
