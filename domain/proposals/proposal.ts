import type { AccountId, Caller } from "../accounts.ts";
import { COMMAND_LINE } from "../accounts.ts";
import type { Maker } from "../integrations.ts";
import type { AccessContext } from "../rights/access.ts";
import { accountsHolding, holds } from "../rights/access.ts";
import type { Level } from "../rights/levels.ts";
import { maskOf, reaches } from "../rights/levels.ts";
import type { Site } from "../site.ts";
import type { ContentRef, NodeId } from "../tree/node.ts";
import { ROOT } from "../tree/node.ts";
import { nodesOf } from "../tree/walk.ts";

export const PROPOSAL_STATES = [
  "open",
  "approved",
  "scheduled",
  "published",
  "rejected",
  "withdrawn",
] as const;
export type ProposalState = (typeof PROPOSAL_STATES)[number];

/** One version of a proposal, as far as the log may know it. Its title and commands are content in the vault. */
export interface Revision {
  readonly revision: number;
  readonly text: ContentRef;
  /** The nodes that it changes, adds to or takes from. A reviewer needs their level on each. */
  readonly places: readonly NodeId[];
  /** The nodes that it copies or links to. A reviewer must be able to open each. */
  readonly sources: readonly NodeId[];
  /** The files that its commands name. */
  readonly uploads: readonly ContentRef[];
}

export interface Proposal extends Revision {
  readonly id: string;
  readonly author: AccountId;
  readonly updatedAt: string;
  /** Its author is still at work on it, and has not shown it to reviewers. */
  readonly isDraft?: boolean;
  /** It is a member's post or edit that waits for a host. */
  readonly isHeld?: boolean;
  /** Who has approved this revision. */
  readonly approvers: readonly AccountId[];
  readonly schedule?: { readonly at: string; readonly by: Maker };
  readonly ending?: {
    readonly state: "published" | "rejected" | "withdrawn";
    readonly by: AccountId;
    readonly comment?: ContentRef;
    /** The first node that publishing it made. */
    readonly made?: NodeId;
  };
  /** All the content that it has ever had, which goes if it has ended and one of its nodes is purged. */
  readonly contents: readonly string[];
}

/** The names of the lists in `site.proposalLists`. */
export const PROPOSALS = {
  open: "open",
  scheduled: "scheduled",
  openBy: (author: AccountId): string => `by ${author}`,
  /** Every proposal that has had the node among its places, or has made it. */
  at: (node: NodeId): string => `at ${node}`,
};

export function proposalsIn(site: Site, list: string): Proposal[] {
  return site.proposalLists
    .in(list)
    .keys()
    .flatMap((id) => site.proposals.get(id) ?? []);
}

export function putProposal(site: Site, proposal: Proposal): void {
  const { id, author, ending, schedule, places } = proposal;
  const isOpen = ending ? undefined : true;
  site.proposals.set(id, proposal);
  site.proposalLists.set(PROPOSALS.open, id, isOpen);
  site.proposalLists.set(PROPOSALS.openBy(author), id, isOpen);
  site.proposalLists.set(PROPOSALS.scheduled, id, schedule && isOpen);
  for (const place of places) site.proposalLists.set(PROPOSALS.at(place), id, true);
}

export function stateOfProposal(site: Site, proposal: Proposal): ProposalState {
  if (proposal.ending) return proposal.ending.state;
  return proposal.schedule ? "scheduled" : standingApprovers(site, proposal).length > 0 ? "approved" : "open";
}

function reviewerLevel({ isHeld }: Pick<Proposal, "isHeld">): Level {
  return isHeld ? "host" : "sysop";
}

export function mayReview(asker: AccessContext, proposal: Proposal): boolean {
  const { site, caller } = asker;
  const holdsOn = (level: Level, ids: readonly NodeId[]): boolean =>
    nodesOf(site, ids).every((node) => holds(asker, level, node));
  const places = proposal.places.length > 0 ? proposal.places : [ROOT];
  return (
    caller.account !== proposal.author &&
    !proposal.isDraft &&
    holdsOn(reviewerLevel(proposal), places) &&
    holdsOn("observer", proposal.sources)
  );
}

export function mayKnowProposal(asker: AccessContext, proposal: Proposal): boolean {
  return asker.caller.account === proposal.author || mayReview(asker, proposal);
}

/** An approval counts for as long as whoever gave it could give it again. */
export function standingApprovers(site: Site, proposal: Proposal): AccountId[] {
  return proposal.approvers.filter((account) =>
    mayReview({ site, caller: account === COMMAND_LINE.account ? COMMAND_LINE : { account } }, proposal),
  );
}

export function reviewersOf(site: Site, proposal: Proposal): AccountId[] {
  const [place] = nodesOf(site, proposal.places);
  const candidates = place ? accountsHolding(site, reviewerLevel(proposal), place) : [];
  return candidates.filter((account) => mayReview({ site, caller: { account } }, proposal));
}

/** Whom a proposal's commands are checked as: a sysop wherever its author is at least a user. A held post gets no such help. */
export function proposerOf({
  author: account,
  isHeld,
}: Pick<Proposal, "author" | "isHeld">): Caller & { readonly account: AccountId } {
  if (account === COMMAND_LINE.account) return COMMAND_LINE;
  return isHeld
    ? { account }
    : { account, asIf: (mask) => (reaches(mask, "user") ? mask | maskOf("sysop") : mask) };
}

/**
 * The ended proposals that touched a node. They hold copies of its words, so purging it erases their content. An open
 * proposal is left alone, since it is still its author's work.
 */
export function proposalsEndedAt(site: Site, node: NodeId): Proposal[] {
  return proposalsIn(site, PROPOSALS.at(node)).filter(({ ending }) => ending);
}
