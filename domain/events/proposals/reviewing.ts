import { actorOf } from "../../change.ts";
import type { ContentRef } from "../../tree/node.ts";
import { send } from "../../undo/reversal.ts";
import type { SiteEventDescriptor } from "../descriptor.ts";
import { CONTENT, ID, INTEGER, optional } from "../field-schemas.ts";
import type { OnProposal } from "./proposal-event.ts";
import { changeProposal, OF_PROPOSAL, theProposal } from "./proposal-event.ts";

export const proposalApproved: SiteEventDescriptor<
  OnProposal<"ProposalApproved"> & { readonly revision: number }
> = {
  ...OF_PROPOSAL,
  type: "ProposalApproved",
  description: "A reviewer approved one revision of a proposal.",
  fields: { proposal: ID, revision: INTEGER },
  evolve: (site, { proposal }, by) =>
    changeProposal(site, proposal, by, ({ approvers }) => ({ approvers: [...approvers, actorOf(by)] })),
  sentence: (event, telling) => `Approved ${theProposal(event, telling)}`,
  isIncidental: () => true,
  reverse({ proposal: id, revision }, { site }) {
    const proposal = site.proposals.get(id);
    return !proposal?.ending && proposal?.revision === revision
      ? send("ReopenProposal", { proposal: id })
      : {};
  },
};

export const proposalRejected = ending(
  "ProposalRejected",
  "rejected",
  "Rejected",
  "A reviewer turned a proposal down.",
);
export const proposalWithdrawn = ending(
  "ProposalWithdrawn",
  "withdrawn",
  "Withdrew",
  "Its author took a proposal back.",
);

function ending<Type extends string>(
  type: Type,
  state: "rejected" | "withdrawn",
  verb: string,
  description: string,
): SiteEventDescriptor<OnProposal<Type> & { readonly comment?: ContentRef }> {
  return {
    ...OF_PROPOSAL,
    type,
    description,
    fields: { proposal: ID, comment: optional(CONTENT) },
    content: ({ comment }) => (comment ? [comment] : []),
    noun: "comment",
    evolve: (site, { proposal, comment }, by) =>
      changeProposal(site, proposal, by, ({ contents }) => ({
        ending: { state, by: actorOf(by), comment },
        schedule: undefined,
        contents: comment ? [...contents, comment.id] : contents,
      })),
    sentence: (event, telling) => `${verb} ${theProposal(event, telling)}`,
    reverse: ({ proposal }, { site }) =>
      site.proposals.get(proposal)?.ending?.state === state ? send("ReopenProposal", { proposal }) : {},
  };
}

export const proposalReopened: SiteEventDescriptor<OnProposal<"ProposalReopened">> = {
  ...OF_PROPOSAL,
  type: "ProposalReopened",
  description: "A proposal waits for review again, without approvals or a schedule.",
  fields: { proposal: ID },
  evolve: (site, { proposal }, by) =>
    changeProposal(site, proposal, by, () => ({ ending: undefined, schedule: undefined, approvers: [] })),
  sentence: (event, telling) => `Put ${theProposal(event, telling)} up for review again`,
  reverse: () => ({}),
};
