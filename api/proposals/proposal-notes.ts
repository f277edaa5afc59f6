import { textOfProposal } from "../../commands/proposals/proposal-text.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { proposalOf } from "../../domain/events/proposals/proposal-event.ts";
import { isEditorEvent } from "../../domain/events.ts";
import type { Proposal } from "../../domain/proposals/proposal.ts";
import { mayKnowProposal, reviewersOf } from "../../domain/proposals/proposal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { subjectOf } from "../../editors/bbs/byline.ts";
import { ERASED_SUBJECT } from "../../projections/reading/present-nodes.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { personOf } from "../../projections/reading/reading.ts";
import type { Note } from "../notifications/inbox.ts";
import type { Addressed } from "../notifications/post-notes.ts";

const NEWS = {
  proposed: (who: string, title: string) => `${who} asks for a review of ${title}`,
  held: (who: string, title: string) => `A post by ${who} waits for approval: ${title}`,
  approved: (who: string, title: string) => `${who} approved ${title}`,
  rejected: (who: string, title: string) => `${who} rejected ${title}`,
  withdrawn: (who: string, title: string) => `${who} withdrew ${title}`,
  published: (_: string, title: string) => `${title} has been published`,
  failed: (_: string, title: string) => `${title} could not be published at its time`,
  conflict: (_: string, title: string) => `${title} is in conflict with a change made since`,
};

export function aboutProposal(
  { id, places }: Proposal,
  news: keyof typeof NEWS,
  by?: AccountId,
): Omit<Addressed, "to"> {
  return { type: "proposal", node: places[0] ?? ROOT, about: id, news, by, topic: `proposal ${id} ${news}` };
}

/** Reviewers hear of what waits for them, and each side of what the other has done. */
export function proposalNotes(site: Site, { event, actor }: LoggedEvent): Addressed[] {
  const proposal = site.proposals.get(proposalOf(event) ?? "");
  if (!proposal || isEditorEvent(event)) return [];
  const { author, approvers, isHeld, ending } = proposal;
  const tell = (all: readonly AccountId[], news: keyof typeof NEWS): Addressed[] =>
    [...new Set(all)].map((to) => ({ ...aboutProposal(proposal, news, actor), to }));
  const others = [author, ...approvers].filter((account) => account !== actor);
  if (["Proposed", "ProposalRevised", "ProposalSubmitted"].includes(event.type))
    return ending ? [] : tell(reviewersOf(site, proposal), isHeld ? "held" : "proposed");
  if (event.type === "ProposalApproved") return isHeld ? [] : tell([author], "approved");
  if (event.type === "ProposalRejected") return tell(others, "rejected");
  if (event.type === "ProposalWithdrawn") return tell(others, "withdrawn");
  if (event.type === "ProposalPublished") return tell(others, "published");
  return event.type === "ScheduleCancelled" && event.hasFailed ? tell([author, actor], "failed") : [];
}

/** A call to review is over once the proposal has ended. */
export function mayBeToldOfProposal(
  asker: AccessContext,
  proposal: Proposal,
  { news }: Pick<Note, "news">,
): boolean {
  const isCall = news === "proposed" || news === "held";
  return !(isCall && proposal.ending) && mayKnowProposal(asker, proposal);
}

export async function proposalNoteText(
  { site, vault }: Reading,
  { about = "", news, by = "" }: Note,
): Promise<{ text: string; url: string }> {
  const proposal = site.proposals.get(about);
  const title = (proposal && (await textOfProposal(vault, proposal))?.title) ?? ERASED_SUBJECT;
  const text = NEWS[news as keyof typeof NEWS](
    personOf(site, by).displayName,
    `“${subjectOf({ name: title })}”`,
  );
  return { text, url: `/proposal?id=${about}` };
}
