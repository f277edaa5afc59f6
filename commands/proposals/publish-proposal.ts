import { Type } from "typebox";
import { mayKnowProposal, standingApprovers } from "../../domain/proposals/proposal.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { invalid, isRefusal, notFound } from "../../domain/refusal.ts";
import type { Decision, PrepareContext } from "../decision.ts";
import { accept, defineCommand } from "../decision.ts";
import type { Vault } from "../ports/vault.ts";
import { commandSchema } from "../schema.ts";
import { findOpenProposal, ProposalName } from "./proposal-text.ts";
import type { PublicationFacts } from "./publication.ts";
import { decidePublication, preparePublication } from "./publication.ts";

/** Without facts, the decision finds the same fault as the preparation did, and says so. */
export async function prepareToPublish(
  context: PrepareContext,
  { proposal: name }: { readonly proposal: string | number },
  vault: Vault,
): Promise<PublicationFacts | undefined | Refusal> {
  await context.refresh();
  const proposal = findOpenProposal(context, name);
  return isRefusal(proposal) ? undefined : preparePublication(context, vault, proposal);
}

const TOO_SOON = invalid(
  "proposal",
  "A proposal cannot be published by the change that makes or reopens it.",
);

export const publishProposal = defineCommand({
  schema: commandSchema(
    "PublishProposal",
    'Applies a proposal as one change, now or at a time. The result has "made": the ids of its new nodes.',
    {
      proposal: ProposalName,
      at: Type.Optional(
        Type.String({
          format: "date-time",
          description: "With its offset from UTC. It replaces an earlier schedule.",
        }),
      ),
    },
  ),
  prepare: prepareToPublish,
  decide(context, command, facts): Decision {
    const proposal = findOpenProposal(context, command.proposal);
    if (isRefusal(proposal) || !facts) return isRefusal(proposal) ? proposal : TOO_SOON;
    const at = command.at === undefined ? context.now : new Date(command.at).toJSON();
    if (!at) return invalid("at", '"at" is not a time.');
    const approvers = standingApprovers(context.site, proposal);
    if (at <= context.now) return decidePublication(context, proposal, facts, approvers);

    // What could not be published now is not scheduled either, so that nobody learns of it only when the time comes.
    const trial = decidePublication(
      {
        ...context,
        decideAll: (all, as) => context.decideAll(all, { caller: context.caller, ...as, isTrial: true }),
      },
      proposal,
      facts,
      approvers,
    );
    if (isRefusal(trial)) return trial;
    const isSet = proposal.schedule?.at === at && proposal.schedule.by.account === context.caller.account;
    return isSet ? accept() : accept({ type: "ProposalScheduled", proposal: proposal.id, at });
  },
});

export const cancelSchedule = defineCommand({
  schema: commandSchema(
    "CancelSchedule",
    "Keeps a proposal from being published at its time. Its approvals stay.",
    { proposal: ProposalName },
  ),
  decide(context, command): Decision {
    const proposal = findOpenProposal(context, command.proposal);
    if (isRefusal(proposal)) return proposal;
    return proposal.schedule ? accept({ type: "ScheduleCancelled", proposal: proposal.id }) : accept();
  },
});

/**
 * The server sends it, as whoever made the schedule, so it is in no registry. Every process may send it: only the
 * first finds the schedule still there.
 */
export const fireSchedule = defineCommand({
  schema: commandSchema("FireSchedule", "Publishes a proposal whose time has come, or says that it cannot.", {
    proposal: Type.String(),
    hasFailed: Type.Boolean(),
  }),
  decide(context, command, facts: PublicationFacts | undefined): Decision {
    const proposal = context.site.proposals.get(command.proposal);
    const schedule = proposal?.schedule;
    if (!schedule || schedule.at > context.now || schedule.by.account !== context.caller.account)
      return accept();
    if (command.hasFailed)
      return accept({ type: "ScheduleCancelled", proposal: proposal.id, hasFailed: true });
    if (!facts || !mayKnowProposal(context, proposal)) return notFound("proposal");
    return decidePublication(context, proposal, facts, standingApprovers(context.site, proposal));
  },
});
