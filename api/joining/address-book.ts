import { holderOfAddress } from "../../commands/joining/addresses.ts";
import type { AddressHolder } from "../../commands/joining/set-email.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { Desk } from "../desk.ts";

export function isSameAddress(one: string | undefined, other: string): boolean {
  return one?.toLowerCase() === other.toLowerCase();
}

/** The addresses of a desk's accounts, as they stand now. */
export class AddressBook {
  readonly #desk: Desk;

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
    return holderOfAddress(this.#desk.replica.site, this.#desk.vault, address);
  }
}
