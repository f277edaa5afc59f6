import { actorOf } from "../../change.ts";
import { makerOf } from "../../integrations.ts";
import { PROPOSALS, standingApprovers } from "../../proposals/proposal.ts";
import type { NodeId } from "../../tree/node.ts";
import { send } from "../../undo/reversal.ts";
import type { SiteEventDescriptor } from "../descriptor.ts";
import { BOOLEAN, HIDDEN, ID, optional, TEXT } from "../field-schemas.ts";
import type { OnProposal } from "./proposal-event.ts";
import { changeProposal, OF_PROPOSAL, theProposal } from "./proposal-event.ts";

export const proposalScheduled: SiteEventDescriptor<
  OnProposal<"ProposalScheduled"> & { readonly at: string }
> = {
  ...OF_PROPOSAL,
  type: "ProposalScheduled",
  description: "A proposal is to be published at a time, under the rights that the actor has then.",
  fields: { proposal: ID, at: TEXT },
  evolve: (site, { proposal, at }, by) =>
    changeProposal(site, proposal, by, () => ({ schedule: { at, by: makerOf(by) } })),
  sentence: (event, telling) => `Scheduled ${theProposal(event, telling)} for ${event.at}`,
  reverse: ({ proposal, at }, { site }) =>
    site.proposals.get(proposal)?.schedule?.at === at ? send("CancelSchedule", { proposal }) : {},
};

export const scheduleCancelled: SiteEventDescriptor<
  OnProposal<"ScheduleCancelled"> & { readonly hasFailed?: true }
> = {
  ...OF_PROPOSAL,
  type: "ScheduleCancelled",
  description:
    "A proposal is no longer scheduled: somebody said so, or its time came and it could not be published.",
  fields: { proposal: ID, hasFailed: optional(BOOLEAN) },
  evolve: (site, { proposal }, by) => changeProposal(site, proposal, by, () => ({ schedule: undefined })),
  sentence: (event, telling) =>
    event.hasFailed
      ? `Could not publish ${theProposal(event, telling)} at its time`
      : `Cancelled the schedule of ${theProposal(event, telling)}`,
  reverse: () => ({}),
};

/** It ends the change that holds what was proposed. Those events bear their author's name, and this one the publisher's. */
export const proposalPublished: SiteEventDescriptor<
  OnProposal<"ProposalPublished"> & { readonly made: readonly NodeId[] }
> = {
  ...OF_PROPOSAL,
  type: "ProposalPublished",
  description: "A proposal took effect, as the events before this one in its change.",
  fields: { proposal: ID, made: HIDDEN },
  evolve(site, { proposal, made }, by) {
    changeProposal(site, proposal, by, (old) => ({
      ending: { state: "published", by: actorOf(by), ...(made[0] && { made: made[0] }) },
      schedule: undefined,
      approvers: standingApprovers(site, old),
    }));
    const { isHeld, author = "" } = site.proposals.get(proposal) ?? {};
    const account = site.accounts.get(author);
    if (isHeld && made.length > 0 && account?.isNew)
      site.accounts.set(author, { ...account, isNew: undefined });
    for (const node of made) site.proposalLists.set(PROPOSALS.at(node), proposal, true);
  },
  sentence: (event, telling) => `Published ${theProposal(event, telling)}`,
  isIncidental: () => true,
  // The events beside it are taken back. The proposal stays published, so that it can never take effect twice.
  reverse: () => ({}),
};
