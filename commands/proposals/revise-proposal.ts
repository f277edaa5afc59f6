import { Type } from "typebox";
import type { JsonObject } from "../../domain/json.ts";
import type { Proposal } from "../../domain/proposals/proposal.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { forbidden, isRefusal, refuse } from "../../domain/refusal.ts";
import type { CallerContext, Command, Context, Decision, PrepareContext } from "../decision.ts";
import { defineCommand } from "../decision.ts";
import type { Vault } from "../ports/vault.ts";
import { commandSchema } from "../schema.ts";
import type { RevisionFacts } from "./prepare-revision.ts";
import { Commands, prepareRevision, revisionOf, Title } from "./prepare-revision.ts";
import type { ProposalText } from "./proposal-text.ts";
import {
  checkRoomForProposal,
  ERASED_PROPOSAL,
  findProposal,
  hasEndedAlready,
  ProposalName,
  textOfProposal,
} from "./proposal-text.ts";

export const reviseProposal = defineCommand({
  schema: commandSchema(
    "ReviseProposal",
    'Replaces the commands of one\'s own proposal, which voids its approvals and its schedule. The result has "revision".',
    {
      proposal: ProposalName,
      commands: Commands,
      title: Type.Optional(Title),
      settles: Type.Optional(
        Type.Array(Type.String(), {
          description:
            "The keys of the conflicts that it settles. The others stay. Without this, it settles all.",
        }),
      ),
      expectedRevision: Type.Optional(
        Type.Integer({ description: "Refuse unless the proposal is at this revision." }),
      ),
    },
  ),
  async prepare(
    context,
    { proposal: name, title, expectedRevision, ...wanted },
    vault,
  ): Promise<RevisionFacts | Refusal> {
    const earlier = await findToRevise(context, vault, name);
    if (isRefusal(earlier)) return earlier;
    if ((expectedRevision ?? earlier.proposal.revision) !== earlier.proposal.revision)
      return REVISED_MEANWHILE;
    return prepareRevision(context, vault, { ...wanted, title: title ?? earlier.text.title, earlier });
  },
  decide: (context, command, facts) => revise(context, command.proposal, facts),
});

export const addToProposal = defineCommand({
  schema: commandSchema(
    "AddToProposal",
    'Adds commands to one\'s own proposal. They may name nodes as its preview does. The result has "revision" and their "results".',
    {
      proposal: ProposalName,
      commands: Commands,
    },
  ),
  async prepare(context, { proposal: name, commands }, vault): Promise<RevisionFacts | Refusal> {
    const earlier = await findToRevise(context, vault, name);
    if (isRefusal(earlier)) return earlier;
    const { title, commands: old } = earlier.text;
    const all = [...old, ...withOwnRefs(commands, `r${earlier.proposal.revision}`)];
    const facts = await prepareRevision(context, vault, { title, commands: all, earlier, settles: [] });
    if (!isRefusal(facts)) return { ...facts, results: facts.results.slice(old.length) };
    // To its sender this is an ordinary change, so the refusal is that of the command that they sent.
    const index = Number(facts.more?.proposedCommand) - old.length;
    return index >= 0
      ? refuse(facts.code, facts.detail.replace(/^[^:]*: /, ""), { ...facts.more, proposedCommand: index })
      : facts;
  },
  decide(context, command, facts): Decision {
    const decision = revise(context, command.proposal, facts);
    return isRefusal(decision)
      ? decision
      : {
          ...decision,
          report: {
            ...decision.report,
            results: facts.results.map(({ id }): JsonObject => (id === undefined ? {} : { id })),
          },
        };
  },
});

const REVISED_MEANWHILE = refuse(
  "conflict",
  "The proposal has been revised meanwhile. Read it again, then retry.",
);

/** Refs are chosen for one change at a time, so those of two additions must not meet. */
function withOwnRefs(commands: readonly Command[], prefix: string): Command[] {
  const refs = new Set(commands.map(({ ref }) => `$${ref}`));
  const renamed = (key: string, value: unknown): unknown =>
    key !== "body" && key !== "name" && typeof value === "string" && refs.has(value)
      ? `$${prefix}-${value.slice(1)}`
      : value;
  return commands.map((command) => ({
    ...JSON.parse(JSON.stringify(command), renamed),
    ...(command.ref !== undefined && { ref: `${prefix}-${command.ref}` }),
  }));
}

function checkMayRevise(context: CallerContext, proposal: Proposal): Refusal | undefined {
  if (proposal.author !== context.caller.account) return forbidden("Only its author can revise a proposal.");
  if (proposal.isHeld) return forbidden("A held post cannot be revised. Withdraw it, and post again.");
  if (proposal.ending?.state === "published") return hasEndedAlready(proposal);
  return proposal.ending && checkRoomForProposal(context);
}

async function findToRevise(
  context: PrepareContext,
  vault: Vault,
  name: string | number,
): Promise<{ proposal: Proposal; text: ProposalText } | Refusal> {
  await context.refresh();
  const proposal = findProposal(context, name);
  if (isRefusal(proposal)) return proposal;
  const text =
    checkMayRevise(context, proposal) ?? (await textOfProposal(vault, proposal)) ?? ERASED_PROPOSAL;
  return isRefusal(text) ? text : { proposal, text };
}

function revise(context: Context, name: string | number, facts: RevisionFacts): Decision {
  const proposal = findProposal(context, name);
  if (isRefusal(proposal)) return proposal;
  const refusal =
    checkMayRevise(context, proposal) ??
    (proposal.revision === facts.follows ? undefined : REVISED_MEANWHILE);
  if (refusal) return refusal;
  const revision = revisionOf(context, facts);
  return {
    events: [{ type: "ProposalRevised", proposal: proposal.id, ...revision }],
    report: { revision: revision.revision },
  };
}
