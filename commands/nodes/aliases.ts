import { Type } from "typebox";
import { originHasher } from "../former-members/imported-authors.ts";
import type { Vault } from "../ports/vault.ts";

export const Aliases = Type.Optional(
  Type.Array(Type.String({ pattern: "^[\\w-]{22}\\.[\\w-]{6}$" }), {
    maxItems: 20,
    description: "Made by imports: keyed hashes of the addresses that it had on another site.",
  }),
);

export interface AliasMaker {
  /** What all sites' aliases for an address start with. */
  anywhere(address: string): string;
  /** `site` is anything that tells the old site from others. */
  on(site: string, address: string): string;
}

/** An address often spells out a title or a name, which the log must not hold. So an alias is a keyed hash. */
export async function aliasMaker(vault: Vault): Promise<AliasMaker> {
  const hash = await originHasher(vault);
  const anywhere = (address: string): string => hash(`address ${address}`);
  const marks = new Map<string, string>();
  return {
    anywhere,
    on(site, address) {
      if (!marks.has(site)) marks.set(site, hash(`site ${site}`).slice(0, 6));
      return `${anywhere(address)}.${marks.get(site)}`;
    },
  };
}

/** One spelling for all the ways in which WordPress and Stack Exchange write an address. The host is not in it. */
export function plainAddress({ pathname, searchParams }: URL): string {
  const number = searchParams.get("p") ?? searchParams.get("page_id");
  if (number) return `/?p=${number}`;
  const [, question, answer] = /^\/(?:questions|q|a)\/(\d+)(?:\/[^/]+\/(\d+))?(?:\/|$)/.exec(pathname) ?? [];
  if (question) return `/q/${answer ?? question}`;
  return pathname.toLowerCase().replace(/\/$/, "");
}

/** Where a link to something imported leads, wherever that is moved to. */
export const MOVED_PATH = "/moved";
