import type { Mask } from "./rights/levels.ts";
import type { ContentRef, Node } from "./tree/node.ts";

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
  /** Names the vault's record of its second factor, if it has one. */
  readonly factor?: string;
  /** Shown beside their posts. */
  readonly picture?: ContentRef;
  /** Their checked e-mail address, in the vault. */
  readonly email?: ContentRef;
  /** They signed up without an invitation. See `isNewMember`. */
  readonly isNew?: true;
  /** Kept while they are new. */
  readonly firstPostAt?: string;
  readonly lastPostAt?: string;
  /** When they signed up, for as long as nobody has approved or declined that. */
  readonly waitingSince?: string;
}

export interface Person {
  readonly login: string;
  readonly displayName: string;
  readonly signOn?: SignOnIdentity;
  /** What they say of themselves on their profile. */
  readonly about?: string;
  /** An IANA name. Without it, times follow their browser. */
  readonly timeZone?: string;
}

/** How an OpenID provider knows a person. Their e-mail address has no part in it. */
export interface SignOnIdentity {
  readonly issuer: string;
  readonly subject: string;
}

export interface Token {
  readonly id: TokenId;
  readonly name: string;
  readonly maker: AccountId;
  /** Unknown until it is first put on a node. */
  readonly isNamedAfterNode?: boolean;
}

/** Where a grant came from. It outlasts the grant, which an undo may bring back. */
export interface Origin {
  /** `null` for a manager of the root, who spoke for every node. */
  readonly giver: AccountId | null;
  /** The mask that was last given on personal power, or 0. The grant is personal whenever it has this mask. */
  readonly personal: Mask;
}

export interface Caller {
  /** `null` for a guest. */
  readonly account: AccountId | null;
  /** Whoever can open the stores holds every right, and history says that they came that way. */
  readonly via?: "cli";
  /** The id of the API key that they came with, which history then names. */
  readonly key?: string;
  /** They have just shown once more that the account is theirs, which lets them erase it. */
  readonly isProven?: true;
  /** Their rights are taken to be other than their grants give: for a proposal's check, or in its preview. */
  readonly asIf?: (mask: Mask, node: Node) => Mask;
}

export const GUEST: Caller = { account: null };
/** An actor of its own, with an id that no account has, so that nobody is blamed or erased for its work. */
export const COMMAND_LINE = { account: "0", via: "cli" } as const satisfies Caller;
/** No account can have this login, since a login has no spaces. */
export const COMMAND_LINE_PERSON: Person = { login: "command line", displayName: "Command line" };

export function isAccountId(principal: Principal): boolean {
  return /^\d+$/.test(principal);
}
