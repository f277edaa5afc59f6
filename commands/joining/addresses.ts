import type { AccountId } from "../../domain/accounts.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { invalid } from "../../domain/refusal.ts";
import type { Site } from "../../domain/site.ts";
import { sha256Of } from "../content.ts";
import type { Vault } from "../ports/vault.ts";
import { checkerOf } from "../validation.ts";
import type { AddressHolder } from "./set-email.ts";

const AT_ONCE = 1000;
const checkFormat = checkerOf({ type: "string", format: "email", maxLength: 254 });

/** One plain address. It can hold no name, second address or line break, so it is safe in a mail's header. */
export function cleanAddress(typed: string, field = "email"): string | Refusal {
  const address = typed.trim();
  return checkFormat(address)
    ? invalid(field, "That is not an e-mail address, such as name@example.org.")
    : address;
}

interface Edition {
  readonly asOf: number;
  /** The hash of each address, by its id in the vault. */
  readonly hashes: ReadonlyMap<string, string>;
  readonly holders: ReadonlyMap<string, AccountId>;
}

const editions = new WeakMap<Site, Edition>();

/** Finds an account by its address, which only the vault holds. A search takes as long if it finds none. */
export async function holderOfAddress(site: Site, vault: Vault, address: string): Promise<AddressHolder> {
  const { asOf, holders } = await currentEdition(site, vault);
  const holder = holders.get(hashOf(address));
  return { asOf, holder: holder && !site.erasures.get(holder) ? holder : undefined };
}

async function currentEdition(site: Site, vault: Vault): Promise<Edition> {
  const [asOf, old] = [site.counters.get("email") ?? 0, editions.get(site)];
  if (asOf === old?.asOf) return old;
  const held = site.accounts
    .values()
    .flatMap(({ id, email, status }) => (email && status !== "erased" ? { id, content: email.id } : []));
  const unread = held.map(({ content }) => content).filter((content) => !old?.hashes.has(content));
  const hashes = new Map<string, string>();
  for (let start = 0; start < unread.length; start += AT_ONCE) {
    const texts = await vault.texts(unread.slice(start, start + AT_ONCE));
    for (const [content, address] of texts) hashes.set(content, hashOf(address));
  }
  const holders = new Map<string, AccountId>();
  for (const { id, content } of held) {
    const hash = hashes.get(content) ?? old?.hashes.get(content);
    if (hash === undefined) continue;
    hashes.set(content, hash);
    holders.set(hash, id);
  }
  const edition = { asOf, hashes, holders };
  editions.set(site, edition);
  return edition;
}

function hashOf(address: string): string {
  return sha256Of(address.toLowerCase());
}
