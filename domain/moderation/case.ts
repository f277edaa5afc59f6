import type { AccountId } from "../accounts.ts";
import type { AccessContext } from "../rights/access.ts";
import { accountsHolding, holds } from "../rights/access.ts";
import type { Site } from "../site.ts";
import type { ContentRef, NodeId } from "../tree/node.ts";
import { nodesOf } from "../tree/walk.ts";
import type { Suspension } from "./suspension.ts";

export const REPORT_CATEGORIES = ["spam", "abuse", "illegal", "other"] as const;
export const CASE_STATES = ["open", "dismissed", "decided", "appealed", "upheld", "reversed"] as const;
export type CaseState = (typeof CASE_STATES)[number];

/** What a case is about: a post, a page, or with `line` a line of a chat room. If a host acted without a report, it may be an area. */
export interface Thing {
  readonly node: NodeId;
  readonly line?: number;
}

/** The ids of a thing's content at one time. A case keeps no copy, so an erasure or a purge takes these too. */
export interface Evidence {
  readonly subject?: string;
  readonly body?: string;
  /** Where it then lay. Only those who may open that place are shown it. */
  readonly place: NodeId;
}

export interface CaseReport {
  readonly by: AccountId;
  readonly at: string;
  readonly category: (typeof REPORT_CATEGORIES)[number];
  readonly text?: ContentRef;
  readonly evidence: Evidence;
}

/** One thing that a host did. With `cover`, what was reported went under another case, which has the statement. */
export interface Ruling {
  readonly action: "dismiss" | "cover" | "remove" | "remove-all" | "suspend";
  readonly area: NodeId;
  readonly statement?: ContentRef;
  readonly removed?: readonly Thing[];
  /** The held posts that it rejected. */
  readonly rejected?: readonly string[];
  readonly until?: string | null;
  readonly replaces?: Suspension | null;
}

export interface Case extends Thing {
  readonly id: string;
  /** Whom it is about: an account or a former member. */
  readonly member?: AccountId;
  readonly openedAt: string;
  readonly reports: readonly CaseReport[];
  readonly rulings: readonly (Ruling & {
    readonly by: AccountId;
    readonly at: string;
    readonly isUndone?: boolean;
  })[];
  readonly appeal?: {
    readonly text: ContentRef;
    readonly at: string;
    readonly outcome?: {
      readonly granted: boolean;
      readonly statement: ContentRef;
      readonly by: AccountId;
      readonly at: string;
    };
  };
}

/** The names of the lists in `site.caseLists`. */
export const CASES = {
  /** Those that are open or appealed. */
  waiting: "waiting",
  about: (member: AccountId): string => `about ${member}`,
  on: (thing: Thing): string => `on ${removalKey(thing)}`,
};

export function removalKey({ node, line }: Thing): string {
  return line === undefined ? node : `${node}/${line}`;
}

/** Oldest first. */
export function casesIn(site: Site, list: string): Case[] {
  return site.caseLists
    .in(list)
    .keys()
    .flatMap((id) => site.cases.get(id) ?? [])
    .sort((a, b) => Number(a.id) - Number(b.id));
}

export function putCase(site: Site, one: Case): void {
  const state = stateOfCase(one);
  site.cases.set(one.id, one);
  site.caseLists.set(CASES.waiting, one.id, state === "open" || state === "appealed" || undefined);
  site.caseLists.set(CASES.on(one), one.id, true);
  if (one.member) site.caseLists.set(CASES.about(one.member), one.id, true);
}

export function standingRulings({ rulings }: Case): Case["rulings"] {
  return rulings.filter(({ isUndone }) => !isUndone);
}

export function stateOfCase(one: Case): CaseState {
  const { appeal, reports } = one;
  const last = standingRulings(one).at(-1);
  if (!last) return reports.length > 0 && !appeal ? "open" : "reversed";
  if (appeal) return appeal.outcome ? (appeal.outcome.granted ? "reversed" : "upheld") : "appealed";
  return last.action === "dismiss" ? "dismissed" : "decided";
}

/** A former member who has been joined to an account is that account. */
export function isAbout(site: Site, { member }: Pick<Case, "member">, account: AccountId | null): boolean {
  return member !== undefined && (member === account || site.formerMembers.get(member)?.joinedTo === account);
}

export function mayHandle(asker: AccessContext, one: Case): boolean {
  return (
    !isAbout(asker.site, one, asker.caller.account) && holds(asker, "host", asker.site.nodes.get(one.node))
  );
}

export function handlersOf(site: Site, one: Case): AccountId[] {
  const hosts = nodesOf(site, [one.node]).flatMap((node) => accountsHolding(site, "host", node));
  return hosts.filter((account) => !isAbout(site, one, account));
}

/** The member learns of a case only through its statements. */
export function hasStatement({ rulings }: Case): boolean {
  return rulings.some(({ statement }) => statement);
}
