import { isUnderReview } from "../../commands/checks/review.ts";
import { baseKey } from "../../commands/proposals/bases.ts";
import { textOfProposal } from "../../commands/proposals/proposal-text.ts";
import { changedSince } from "../../commands/proposals/publication.ts";
import type { ProposalRehearsal } from "../../commands/proposals/rehearse.ts";
import type { JsonObject } from "../../domain/json.ts";
import { withoutDirectionControls } from "../../domain/plain-text.ts";
import type { Proposal, ProposalState } from "../../domain/proposals/proposal.ts";
import {
  mayKnowProposal,
  PROPOSALS,
  proposalsIn,
  standingApprovers,
  stateOfProposal,
} from "../../domain/proposals/proposal.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { locate, pathOf } from "../../domain/tree/locate.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import type { Paging } from "../../projections/reading/paging.ts";
import { pageOfItems } from "../../projections/reading/paging.ts";
import { ERASED_SUBJECT } from "../../projections/reading/present-nodes.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { personOf } from "../../projections/reading/reading.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { List } from "../../projections/resources.ts";
import type { Desk } from "../desk.ts";
import { readingWith, rehearsalOf } from "./preview.ts";
import type { Sides } from "./proposal-diff.ts";
import { diffOf, shownValue, summaryOf } from "./proposal-diff.ts";
import type { ProposalConflict, ProposalResource } from "./resources.ts";

export interface ProposalFilter {
  /** `open` takes in the approved and the scheduled ones. */
  readonly state?: ProposalState;
  readonly held?: boolean;
  readonly own?: boolean;
}

/** The newest first. */
export async function listProposals(
  desk: Desk,
  reading: Reading,
  paging: Paging,
  { state, held, own }: ProposalFilter,
): Promise<List<ProposalResource>> {
  const { site, caller } = reading;
  const all = state === "open" ? proposalsIn(site, PROPOSALS.open) : site.proposals.values();
  const known = all.filter(
    (proposal) =>
      (held ?? !!proposal.isHeld) === !!proposal.isHeld &&
      (own === undefined || own === (proposal.author === caller.account)) &&
      mayKnowProposal(reading, proposal) &&
      (!state || state === "open" || stateOfProposal(site, proposal) === state),
  );
  const { items, next } = pageOfItems(known, paging, ({ id }) => -Number(id));
  const shown: ProposalResource[] = [];
  for (const proposal of items) {
    shown.push(await presentProposal(desk, reading, proposal));
    await yieldIfBusy();
  }
  return { items: shown, next };
}

export async function presentProposal(
  desk: Desk,
  present: Reading,
  proposal: Proposal,
): Promise<ProposalResource> {
  const { site, vault, caller } = present;
  const { id, revision, author, updatedAt, ending, schedule, places } = proposal;
  const rehearsed = ending?.state === "published" ? undefined : await rehearsalOf(desk, proposal);
  const text = rehearsed?.text ?? (await textOfProposal(vault, proposal));
  const comment = ending?.comment && (await vault.texts([ending.comment.id])).get(ending.comment.id);
  const events = rehearsed?.rehearsal.events.map(({ event }) => event) ?? [];
  const sides = rehearsed && { present, preview: readingWith(desk, present, proposal, rehearsed.rehearsal) };
  const diff = sides ? await diffOf(sides, events) : [];
  const isOwnToPublish =
    caller.account === author &&
    !proposal.isHeld &&
    nodesOf(site, places).every((place) => holds(present, "sysop", place));
  return {
    id,
    title: withoutDirectionControls(text?.title ?? ERASED_SUBJECT),
    revision,
    state: stateOfProposal(site, proposal),
    author: personOf(site, author),
    updatedAt,
    draft: proposal.isDraft === true,
    held: proposal.isHeld === true,
    needsApproval: !isOwnToPublish || events.some((event) => isUnderReview(present, event)),
    approvers: (ending ? proposal.approvers : standingApprovers(site, proposal)).map((one) =>
      personOf(site, one),
    ),
    publishAt: schedule?.at ?? null,
    endedBy: ending ? personOf(site, ending.by) : null,
    comment: comment ?? null,
    node:
      [...diff.map(({ node }) => node ?? ""), ending?.made ?? "", ...places].find((one) =>
        locate(sides?.preview ?? present, one),
      ) ?? null,
    commands: [...(text?.commands ?? [])] as JsonObject[],
    summaries:
      sides && rehearsed
        ? await Promise.all(rehearsed.rehearsal.commands.map((one) => summaryOf(desk, sides, author, one)))
        : [],
    conflicts: sides && rehearsed && !ending ? await conflictsOf(sides, rehearsed.rehearsal) : [],
    diff,
  };
}

async function conflictsOf(
  { present, preview }: Sides,
  rehearsal: ProposalRehearsal,
): Promise<ProposalConflict[]> {
  const failures = rehearsal.commands.flatMap(({ refusal }, command) =>
    refusal ? { command, code: refusal.code, detail: IN_OTHER_WORDS[refusal.code] ?? refusal.detail } : [],
  );
  const changed = await Promise.all(
    rehearsal.conflicts.map(async (conflict) => ({
      ...conflict,
      code: "conflict",
      detail: changedSince(conflict.field).detail,
      key: baseKey(conflict),
      path: nodesOf(present.site, [conflict.node]).map((node) => pathOf(present, node))[0] ?? null,
      current: await shownValue(present, conflict),
      proposed: await shownValue(preview, conflict),
    })),
  );
  return [...failures, ...changed].sort((a, b) => a.command - b.command);
}

/** These refusals speak to whoever sent a command, and a reviewer reads them too. */
const IN_OTHER_WORDS: Partial<Record<Refusal["code"], string>> = {
  "not-found": "What it works on has been deleted, or is out of its author's reach now.",
  suspended: "Its author is suspended there.",
};
