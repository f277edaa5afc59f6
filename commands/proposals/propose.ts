import { Type } from "typebox";
import type { Refusal } from "../../domain/refusal.ts";
import { forbidden, invalid, isRefusal } from "../../domain/refusal.ts";
import { holdsAnywhere } from "../../domain/rights/granting.ts";
import { nextNumber } from "../../domain/site.ts";
import type { Decision } from "../decision.ts";
import { accept, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import type { RevisionFacts } from "./prepare-revision.ts";
import { Commands, prepareRevision, revisionOf, Title } from "./prepare-revision.ts";
import { checkRoomForProposal, findOpenProposal, ProposalName } from "./proposal-text.ts";

export const propose = defineCommand({
  schema: commandSchema(
    "Propose",
    'Saves commands for review, without applying them. The result has "id" and "revision".',
    {
      title: Title,
      commands: Commands,
      draft: Type.Optional(
        Type.Boolean({ description: "Keep it from reviewers until SubmitProposal. A draft may be empty." }),
      ),
    },
  ),
  async prepare(context, command, vault): Promise<RevisionFacts | Refusal> {
    if (!holdsAnywhere(context, "user")) return forbidden("Proposing needs the level user somewhere.");
    if (command.commands.length === 0 && !command.draft)
      return invalid("commands", "A proposal needs at least one command.");
    return checkRoomForProposal(context) ?? prepareRevision(context, vault, command);
  },
  decide(context, { draft }, facts): Decision {
    const proposal = String(nextNumber(context.site, "proposal"));
    const event = {
      type: "Proposed",
      proposal,
      ...revisionOf(context, facts),
      isDraft: draft || undefined,
    } as const;
    return checkRoomForProposal(context) ?? { events: [event], id: proposal, report: { revision: 1 } };
  },
});

export const submitProposal = defineCommand({
  schema: commandSchema(
    "SubmitProposal",
    "Shows the caller's draft to those who can review it, and notifies them.",
    { proposal: ProposalName },
  ),
  decide(context, command): Decision {
    const proposal = findOpenProposal(context, command.proposal);
    if (isRefusal(proposal)) return proposal;
    if (!proposal.isDraft) return accept();
    return proposal.places.length > 0
      ? accept({ type: "ProposalSubmitted", proposal: proposal.id })
      : invalid("proposal", "This draft changes nothing yet.");
  },
});
