import { Type } from "typebox";
import type { SiteEvent } from "../../domain/events.ts";
import { isErasedPerson } from "../../domain/people/whose-words.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { forbidden, isRefusal, refuse } from "../../domain/refusal.ts";
import type { Context, Decision } from "../decision.ts";
import { accept, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import {
  checkRoomForProposal,
  ERASED_PROPOSAL,
  findOpenProposal,
  findProposal,
  hasEndedAlready,
  ProposalName,
} from "./proposal-text.ts";
import type { PublicationFacts } from "./publication.ts";
import { decidePublication } from "./publication.ts";
import { prepareToPublish } from "./publish-proposal.ts";

const Comment = Type.Optional(
  Type.String({ maxLength: 5000, description: "For the other side. It goes in the vault." }),
);

export const approveProposal = defineCommand({
  schema: commandSchema(
    "ApproveProposal",
    "Approves one revision of somebody else's proposal. A held post is published at once.",
    {
      proposal: ProposalName,
      revision: Type.Integer({ minimum: 1 }),
    },
  ),
  async prepare(context, command, vault): Promise<PublicationFacts | undefined | Refusal> {
    await context.refresh();
    return context.site.proposals.get(String(command.proposal))?.isHeld
      ? prepareToPublish(context, command, vault)
      : undefined;
  },
  decide(context, command, facts): Decision {
    const proposal = findOpenProposal(context, command.proposal);
    if (isRefusal(proposal)) return proposal;
    const { account } = context.caller;
    if (account === proposal.author) return forbidden("Nobody approves their own proposal.");
    if (command.revision !== proposal.revision) {
      return refuse(
        "conflict",
        `The proposal is at revision ${proposal.revision}, not ${command.revision}. Read it again.`,
        { revision: proposal.revision },
      );
    }
    const approval = {
      type: "ProposalApproved",
      proposal: proposal.id,
      revision: proposal.revision,
    } as const;
    if (!proposal.isHeld || !facts) return proposal.approvers.includes(account) ? accept() : accept(approval);
    const decision = decidePublication(context, proposal, facts, [account]);
    if (isRefusal(decision)) return decision;
    const id = (decision.report?.made as string[] | undefined)?.[0];
    return { ...decision, id, events: decision.events.toSpliced(-1, 0, approval) };
  },
});

export const rejectProposal = defineCommand({
  schema: commandSchema("RejectProposal", "Turns somebody else's proposal down. Its author can revise it.", {
    proposal: ProposalName,
    comment: Comment,
  }),
  decide: (context, command) => end(context, command, "ProposalRejected"),
});

export const withdrawProposal = defineCommand({
  schema: commandSchema("WithdrawProposal", "Takes one's own proposal back.", {
    proposal: ProposalName,
    comment: Comment,
  }),
  decide: (context, command) => end(context, command, "ProposalWithdrawn"),
});

function end(
  context: Context,
  command: { readonly proposal: string | number; readonly comment?: string },
  type: "ProposalRejected" | "ProposalWithdrawn",
): Decision {
  const proposal = findOpenProposal(context, command.proposal);
  if (isRefusal(proposal)) return proposal;
  if ((context.caller.account === proposal.author) !== (type === "ProposalWithdrawn")) {
    return forbidden("Its author withdraws a proposal, and a reviewer rejects it.");
  }
  const comment = command.comment?.trim()
    ? context.keep({ data: command.comment.trim(), mediaType: "text/plain" })
    : undefined;
  return accept({ type, proposal: proposal.id, comment } as SiteEvent);
}

export const reopenProposal = defineCommand({
  schema: commandSchema(
    "ReopenProposal",
    "Takes back a proposal's rejection, withdrawal or approvals, so that it waits for review again.",
    { proposal: ProposalName },
  ),
  decide(context, command): Decision {
    const proposal = findProposal(context, command.proposal);
    if (isRefusal(proposal)) return proposal;
    const { ending, author, approvers, schedule } = proposal;
    if (ending?.state === "published") return hasEndedAlready(proposal);
    if (isErasedPerson(context.site, author)) return ERASED_PROPOSAL;
    if (!ending && approvers.length === 0 && !schedule) return accept();
    const isOwn = context.caller.account === author;
    if (ending && isOwn !== (ending.state === "withdrawn"))
      return forbidden("Its author reopens a withdrawn proposal, and a reviewer a rejected one.");
    return (
      (ending && isOwn && checkRoomForProposal(context)) ||
      accept({ type: "ProposalReopened", proposal: proposal.id })
    );
  },
});
