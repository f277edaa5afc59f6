import type { ContentRef } from "./tree/node.ts";

/** Digits. Logins and group names start with a letter, so the two never collide. */
export type AccountId = string;
export type TokenId = number;

/** Whom a grant is for: an account's id or a group's name. */
export type Principal = string;

export const FOUNDER: AccountId = "1";
export const EVERYONE = "everyone";
export const MEMBERS = "members";

export interface Account {
  readonly id: AccountId;
  readonly status: "active" | "disabled" | "erased";
  /** The `Person`, in the vault. */
  readonly details: ContentRef;
  /** The password's hash, in the vault. */
  readonly credential: ContentRef;
  /** Rises whenever the account's sign-ins must end. A sign-in holds the value it began with. */
  readonly epoch: number;
}

export interface Person {
  readonly login: string;
  readonly displayName: string;
}

export interface Token {
  readonly id: TokenId;
  readonly name: string;
  readonly maker: AccountId;
}

export interface Caller {
  /** `null` for a guest. */
  readonly account: AccountId | null;
  /** Whoever can open the stores holds every right, and history says that they came that way. */
  readonly via?: "cli";
}

export const GUEST: Caller = { account: null };
export const COMMAND_LINE = { account: FOUNDER, via: "cli" } as const satisfies Caller;

export function isAccountId(principal: Principal): boolean {
  return /^\d+$/.test(principal);
}
