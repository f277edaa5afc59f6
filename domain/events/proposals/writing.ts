import { actorOf } from "../../change.ts";
import type { Revision } from "../../proposals/proposal.ts";
import { putProposal } from "../../proposals/proposal.ts";
import type { ContentRef } from "../../tree/node.ts";
import { send } from "../../undo/reversal.ts";
import type { SiteEventDescriptor } from "../descriptor.ts";
import { BOOLEAN, CONTENT, HIDDEN, ID, INTEGER, optional } from "../field-schemas.ts";
import type { OnProposal } from "./proposal-event.ts";
import { changeProposal, OF_PROPOSAL, theProposal } from "./proposal-event.ts";

export interface Proposed extends OnProposal<"Proposed">, Revision {
  readonly isDraft?: boolean;
  readonly isHeld?: boolean;
  /** A held post counts towards its writer's pace, as any other does. */
  readonly post?: true;
}

const REVISION_FIELDS = {
  proposal: ID,
  revision: INTEGER,
  text: CONTENT,
  places: HIDDEN,
  sources: HIDDEN,
  uploads: HIDDEN,
} as const;

function contentOfRevision({ text, uploads }: Revision): ContentRef[] {
  return [text, ...uploads];
}

export const proposed: SiteEventDescriptor<Proposed> = {
  ...OF_PROPOSAL,
  type: "Proposed",
  description: "A proposal was made, or a post was held for a host. Its title and commands are in the vault.",
  fields: { ...REVISION_FIELDS, isDraft: optional(BOOLEAN), isHeld: optional(BOOLEAN), post: HIDDEN },
  content: contentOfRevision,
  noun: "proposal",
  evolve(site, event, by) {
    const { type: _, post: __, proposal: id, ...rest } = event;
    const contents = contentOfRevision(event).map((ref) => ref.id);
    site.counters.set("proposal", Number(id));
    putProposal(site, { ...rest, id, author: actorOf(by), updatedAt: by.at, approvers: [], contents });
  },
  sentence: ({ proposal, isHeld }) =>
    isHeld ? "Wrote a post that was held for a host" : `Made proposal ${proposal}`,
  reverse({ proposal: id }, { site, caller }) {
    const proposal = site.proposals.get(id);
    return proposal?.ending
      ? {}
      : send(proposal?.author === caller ? "WithdrawProposal" : "RejectProposal", { proposal: id });
  },
};

export const proposalRevised: SiteEventDescriptor<OnProposal<"ProposalRevised"> & Revision> = {
  ...OF_PROPOSAL,
  type: "ProposalRevised",
  description: "A proposal got a new revision, which voids its approvals and its schedule.",
  fields: REVISION_FIELDS,
  content: contentOfRevision,
  noun: "proposal",
  evolve(site, event, by) {
    const { type: _, proposal, ...revision } = event;
    changeProposal(site, proposal, by, ({ contents }) => ({
      ...revision,
      approvers: [],
      schedule: undefined,
      ending: undefined,
      contents: [...new Set([...contents, ...contentOfRevision(event).map(({ id }) => id)])],
    }));
  },
  sentence: (event, telling) => `Revised ${theProposal(event, telling)}`,
  // A revision has changed nothing on the site. Its author makes another.
  reverse: () => ({}),
};

export const proposalSubmitted: SiteEventDescriptor<OnProposal<"ProposalSubmitted">> = {
  ...OF_PROPOSAL,
  type: "ProposalSubmitted",
  description: "A draft was shown to its reviewers.",
  fields: { proposal: ID },
  evolve: (site, { proposal }, by) => changeProposal(site, proposal, by, () => ({ isDraft: false })),
  sentence: (event, telling) => `Asked for a review of ${theProposal(event, telling)}`,
  reverse: () => ({}),
};
