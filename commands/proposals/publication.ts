import type { AccountId } from "../../domain/accounts.ts";
import { isNodeEvent } from "../../domain/events.ts";
import type { Json } from "../../domain/json.ts";
import { sameJson } from "../../domain/json.ts";
import type { Proposal } from "../../domain/proposals/proposal.ts";
import { proposerOf } from "../../domain/proposals/proposal.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { isRefusal, refuse } from "../../domain/refusal.ts";
import type { Context, Decision, PrepareContext, Prepared } from "../decision.ts";
import type { Vault } from "../ports/vault.ts";
import type { NodeField } from "./bases.ts";
import { baseKey, valueOfField } from "./bases.ts";
import { ERASED_PROPOSAL, textOfProposal } from "./proposal-text.ts";
import { ofProposedCommand, type ProposalRehearsal, rehearseProposal } from "./rehearse.ts";

/** What publishing one revision would do, as found just before it is decided. */
export interface PublicationFacts {
  readonly revision: number;
  readonly commands: readonly Prepared[];
  /** The values that the conflicts and merges were judged by. */
  readonly found: readonly (NodeField & { readonly value: Json })[];
  /** Why it cannot be published as it is. */
  readonly conflict?: Refusal;
}

export async function preparePublication(
  context: PrepareContext,
  vault: Vault,
  proposal: Proposal,
): Promise<PublicationFacts | Refusal> {
  const text = await textOfProposal(vault, proposal);
  if (!text) return ERASED_PROPOSAL;
  const rehearsal = await rehearseProposal(context, vault, proposal, text);
  const fields = rehearsal.commands.flatMap((one) => one.fields);
  return {
    revision: proposal.revision,
    commands: rehearsal.commands.flatMap(({ prepared }) => prepared ?? []),
    found: fields.map((field) => ({ ...field, value: rehearsal.found[baseKey(field)] ?? null })),
    conflict: firstConflictOf(rehearsal),
  };
}

export function firstConflictOf({ commands, conflicts: [changed] }: ProposalRehearsal): Refusal | undefined {
  const failed = commands.findIndex(({ refusal }) => refusal);
  const index = failed >= 0 ? failed : changed?.command;
  const step = index === undefined ? undefined : commands[index];
  if (!step || index === undefined) return undefined;
  const { detail } = step.refusal ?? changedSince(changed?.field ?? "");
  return ofProposedCommand(refuse("conflict", detail), index, step.command);
}

export function changedSince(field: string): Refusal {
  const what = field === "parent" ? "place" : field.replace(/^properties\.(.*)/s, 'property "$1"');
  return refuse("conflict", `Somebody else has changed its ${what} since.`);
}

/**
 * The events of the proposal as its author's. The publisher's own rights must allow them too, so neither lends the
 * other any. `approvers` are those whose approval stands.
 */
export function decidePublication(
  context: Context,
  proposal: Proposal,
  facts: PublicationFacts,
  approvers: readonly AccountId[],
): Decision {
  const { site, caller } = context;
  if (facts.revision !== proposal.revision)
    return refuse("not-approved", "The proposal has been revised meanwhile.");
  const isOwn = caller.account === proposal.author;
  if (isOwn ? proposal.isHeld : approvers.length === 0) return NOT_APPROVED;
  if (facts.conflict) return facts.conflict;
  if (facts.found.some((field) => !sameJson(field.value, valueOfField(site, field)))) return OVERTAKEN;

  const named = (refusal: Refusal, code = refusal.code): Refusal =>
    ofProposedCommand(
      { ...refusal, code },
      refusal.command ?? 0,
      facts.commands[refusal.command ?? 0]?.command ?? { type: "" },
    );
  // A host lets a member's post through as the member's own, and need not be able to write it.
  const trial = proposal.isHeld
    ? undefined
    : context.decideAll(facts.commands, { caller, isProposed: approvers.length > 0, isTrial: true });
  if (isRefusal(trial))
    return approvers.length === 0 && (trial.code === "review-required" || trial.code === "forbidden")
      ? NOT_APPROVED
      : named(trial);
  // Sent by themselves, they would have been held for a host.
  if (trial?.events.some(({ type }) => type === "Proposed")) return NOT_APPROVED;
  const decision = context.decideAll(facts.commands, { caller: proposerOf(proposal), isProposed: true });
  if (isRefusal(decision)) return named(decision, "conflict");

  const made = decision.events.flatMap((event) =>
    isNodeEvent(event) && event.type === "NodeCreated" ? event.node : [],
  );
  const published = {
    proposal: proposal.id,
    author: proposal.author,
    by: caller.account,
    count: decision.events.length,
  };
  return {
    events: [...decision.events, { type: "ProposalPublished", proposal: proposal.id, made }],
    undoes: decision.undoes,
    published,
    report: { made },
  };
}

const NOT_APPROVED = refuse(
  "not-approved",
  "This revision needs the approval of a reviewer other than its author.",
);
export const OVERTAKEN = refuse(
  "conflict",
  "Something that this proposal changes was edited just now. Try again.",
  { isOvertaken: true },
);
