import type { Account, AccountId, Origin, Person, Principal, Token, TokenId } from "./accounts.ts";
import { EVERYONE, MEMBERS } from "./accounts.ts";
import type { Contributions } from "./events/accounts/account-erased.ts";
import type { ChosenPassword, Integration } from "./integrations.ts";
import type { Json } from "./json.ts";
import type { Case } from "./moderation/case.ts";
import type { Suspension } from "./moderation/suspension.ts";
import type { FormerMember, FormerPerson } from "./people/former-members.ts";
import type { Invitation } from "./people/joining.ts";
import type { Proposal } from "./proposals/proposal.ts";
import type { Mask } from "./rights/levels.ts";
import { Index, Table } from "./table.ts";
import type { NodeId } from "./tree/node.ts";
import { NodeTable } from "./tree/node-table.ts";

/** What is known of a parent's children without visiting them. Neither figure ever falls. */
export interface Extent {
  /** No child sorts after this. */
  readonly lastOrder: string;
  /** No descendant lies more levels down than this. */
  readonly height: number;
}

/** How often an account has done something in the minute, or the day, that began at `since`. */
export interface Tally {
  readonly since: number;
  readonly count: number;
}

export type Mark = "private" | "locked" | "reviewed";

type Counter = "entry" | "account" | "token" | "invitation" | "email" | "proposal" | "case";

/** The state that decisions are made from: the fold of the whole log. */
export interface Site {
  readonly nodes: NodeTable;
  readonly extents: Table<NodeId, Extent>;
  /** How many posts outside the trash each node holds directly. */
  readonly postCounts: Table<NodeId, number>;
  readonly accounts: Table<AccountId, Account>;
  readonly formerMembers: Table<AccountId, FormerMember>;
  /** The accounts and former members that have been erased. */
  readonly erasures: Table<AccountId, Contributions>;
  /** Folded name to name. */
  readonly groups: Table<string, string>;
  readonly memberships: Index<AccountId, string, true>;
  readonly tokens: Table<TokenId, Token>;
  readonly grants: Index<TokenId, Principal, Mask>;
  readonly origins: Index<TokenId, Principal, Origin>;
  /** The nodes that have given a token up, or were purged with it. */
  readonly formerCarriers: Index<TokenId, NodeId, true>;
  /** API keys and webhooks by id, ended ones too. */
  readonly integrations: Table<string, Integration>;
  /** By the account that chose it, and then by the account that it is for. */
  readonly chosenPasswords: Index<AccountId, AccountId, ChosenPassword>;
  /** By id, spent ones too. */
  readonly invitations: Table<string, Invitation>;
  /** By id, ended ones too. */
  readonly proposals: Table<string, Proposal>;
  /** The ids in each of the lists that `PROPOSALS` names. */
  readonly proposalLists: Index<string, string, true>;
  readonly cases: Table<string, Case>;
  /** The ids in each of the lists that `CASES` names. */
  readonly caseLists: Index<string, string, true>;
  /** By what `removalKey` gives: the case under which a post or a line was last removed. */
  readonly removals: Table<string, string>;
  /** By account and area, those that have run out too. */
  readonly suspensions: Index<AccountId, NodeId, Suspension>;
  readonly reports: Table<AccountId, Tally>;
  /** The highest number given out so far. `email` counts the changes of addresses. */
  readonly counters: Table<Counter, number>;
  readonly posts: Table<AccountId, Tally>;
  /** Edits and deletions where the account is no host. */
  readonly edits: Table<AccountId, Tally>;
  /** Idempotency keys, with the position of the change that holds the receipt. */
  readonly receipts: Table<string, { readonly at: string; readonly position: number }>;
  /** What editors fold from events: shelf, key, value. */
  readonly facts: Index<string, string, Json>;

  // Derived from `nodes` by `tree/indexes.ts`. Purged nodes are in none of them.
  /** Posts are not in this one: `nodes.postsIn` has them, and `childPlaces` gives both. */
  readonly children: Index<NodeId, string, NodeId>;
  readonly namesakes: Index<NodeId, string, readonly NodeId[]>;
  readonly linksTo: Index<NodeId, NodeId, true>;
  readonly goWords: Index<string, NodeId, true>;
  readonly carriers: Index<TokenId, NodeId, true>;
  readonly marked: Index<Mark, NodeId, true>;

  // Read from the vault, so in no snapshot.
  readonly people: Table<AccountId, Person>;
  readonly logins: Table<string, AccountId>;
  /** By each skeleton of a login or a display name. */
  readonly lookAlikes: Index<string, AccountId, true>;
  /** By what `signOnKeyOf` gives. */
  readonly signOns: Table<string, AccountId>;
  readonly formerPeople: Table<AccountId, FormerPerson>;
  /** What `identityOf` gives for each former member. */
  readonly identities: Table<string, AccountId>;
}

export function emptySite(): Site {
  const groups = new Table<string, string>();
  for (const name of [EVERYONE, MEMBERS]) groups.set(name, name);
  return {
    nodes: new NodeTable(),
    extents: new Table(),
    postCounts: new Table(),
    accounts: new Table(),
    formerMembers: new Table(),
    erasures: new Table(),
    groups,
    memberships: new Index(),
    tokens: new Table(),
    grants: new Index(),
    origins: new Index(),
    formerCarriers: new Index(),
    integrations: new Table(),
    chosenPasswords: new Index(),
    invitations: new Table(),
    proposals: new Table(),
    cases: new Table(),
    caseLists: new Index(),
    removals: new Table(),
    suspensions: new Index(),
    reports: new Table(),
    proposalLists: new Index(),
    counters: new Table(),
    posts: new Table(),
    edits: new Table(),
    receipts: new Table(),
    facts: new Index(),
    children: new Index(),
    namesakes: new Index(),
    linksTo: new Index(),
    goWords: new Index(),
    carriers: new Index(),
    marked: new Index(),
    people: new Table(),
    logins: new Table(),
    lookAlikes: new Index(),
    signOns: new Table(),
    formerPeople: new Table(),
    identities: new Table(),
  };
}

/** A site to try events on. `site` is untouched until the draft is committed. */
export function draftOf(site: Site): Site {
  const draft: Record<string, unknown> = { ...site };
  for (const name in site) draft[name] = site[name as keyof Site].draft();
  return draft as unknown as Site;
}

export function commitDraft(draft: Site): void {
  for (const name in draft) draft[name as keyof Site].commit();
}

export function nextNumber(site: Site, counter: Counter): number {
  return (site.counters.get(counter) ?? 0) + 1;
}
