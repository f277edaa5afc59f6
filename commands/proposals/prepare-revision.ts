import { Type } from "typebox";
import type { CommandResult } from "../../domain/change.ts";
import { coreDescriptorOf, isNodeEvent, nodeOf } from "../../domain/events.ts";
import { exceedsBytes, pastLimit } from "../../domain/limits.ts";
import { isBlank } from "../../domain/plain-text.ts";
import type { Proposal, Revision } from "../../domain/proposals/proposal.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { invalid } from "../../domain/refusal.ts";
import { holdsAnywhere } from "../../domain/rights/granting.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import type { Command, Context, PrepareContext } from "../decision.ts";
import type { Vault } from "../ports/vault.ts";
import { baseKey } from "./bases.ts";
import type { ProposalText } from "./proposal-text.ts";
import { keepProposalText } from "./proposal-text.ts";
import { isProvisional } from "./provisional-ids.ts";
import { ofProposedCommand, ProposalRehearsal } from "./rehearse.ts";

/** Enough for a title, and the commands around one page's text. */
const BYTES_BESIDE_A_BODY = 64 * 1024;

export const Commands = Type.Unsafe<readonly Command[]>({
  type: "array",
  items: { type: "object" },
  description: "Commands that change nodes.",
});
export const Title = Type.String({ maxLength: 200 });

export interface RevisionFacts extends Pick<Revision, "places" | "sources" | "uploads"> {
  readonly text: ProposalText;
  readonly results: readonly CommandResult[];
  /** The revision that this one was made from. */
  readonly follows: number;
}

interface Wanted {
  readonly title: string;
  readonly commands: readonly Command[];
  readonly earlier?: { readonly proposal: Proposal; readonly text: ProposalText };
  /** The earlier revision's conflicts stay, but for these. Without this, every field starts from its present value. */
  readonly settles?: readonly string[];
}

/** Tries the commands, and works out what is kept of them. It refuses the first that does not apply. */
export async function prepareRevision(
  context: PrepareContext,
  vault: Vault,
  { title, commands, earlier, settles }: Wanted,
): Promise<RevisionFacts | Refusal> {
  const { limits, caller } = context;
  if (isBlank(title)) return invalid("title", "A proposal needs a title.");
  if (commands.length > limits.changeCommands)
    return pastLimit(limits, "changeCommands", "The proposal has too many commands");
  const isSysop = holdsAnywhere(context, "sysop");
  if (
    exceedsBytes(
      JSON.stringify(commands),
      isSysop ? limits.changeBytes : limits.bodyBytes + BYTES_BESIDE_A_BODY,
    )
  ) {
    return pastLimit(limits, isSysop ? "changeBytes" : "bodyBytes", "The proposal is too large");
  }

  const kept = Object.fromEntries(
    Object.entries((settles && earlier?.text.bases) ?? {}).filter(([key]) => !settles?.includes(key)),
  );
  const rehearsal = new ProposalRehearsal(
    context,
    vault,
    { author: caller.account, uploads: earlier?.proposal.uploads ?? [] },
    kept,
  );
  await rehearsal.run(withRefs(commands));
  const stored = rehearsal.commands.map(({ command: { ref, ...bare }, result, refusal }, index) =>
    commands[index]?.ref === undefined && (refusal || result.id === undefined)
      ? (bare as Command)
      : { ...bare, ref },
  );

  // An old command that has stopped applying stays, as a conflict, while its author works on the others.
  const old = new Set(settles && earlier?.text.commands.map((command) => JSON.stringify(command)));
  const failed = rehearsal.commands.findIndex(
    ({ refusal }, index) =>
      refusal && (refusal.more?.field === "ref" || !old.has(JSON.stringify(commands[index]))),
  );
  const refusal = rehearsal.commands[failed]?.refusal;
  if (refusal) return ofProposedCommand(refusal, failed, commands[failed] as Command);

  const keys = rehearsal.commands.flatMap(({ fields }) => fields.map(baseKey));
  const all = { ...rehearsal.found, ...kept };
  const json = JSON.stringify(stored);
  const hasFailures = rehearsal.commands.some((one) => one.refusal);
  const { places, sources } = reachOf(rehearsal);
  return {
    text: {
      title: title.replace(/\s+/g, " ").trim(),
      commands: stored,
      bases: Object.fromEntries(keys.filter((key) => key in all).map((key) => [key, all[key] ?? null])),
    },
    places: [...new Set([...places, ...((hasFailures && earlier?.proposal.places) || [])])],
    sources: [...new Set([...sources, ...((hasFailures && earlier?.proposal.sources) || [])])],
    uploads: [...rehearsal.uploads.values()].filter(({ id }) => json.includes(id)),
    results: rehearsal.commands.map(({ result }) => result),
    follows: earlier?.proposal.revision ?? 0,
  };
}

/** A command that makes something needs a ref, by which later ones are to name it. */
function withRefs(commands: readonly Command[]): Command[] {
  const taken = new Set(commands.map(({ ref }) => ref));
  let number = 0;
  return commands.map((command) => {
    if (command.ref !== undefined) return command;
    do number += 1;
    while (taken.has(`new-${number}`));
    return { ...command, ref: `new-${number}` };
  });
}

/** The existing nodes that a rehearsal has touched, and those that it has read from. */
export function reachOf({ commands }: ProposalRehearsal): Pick<Revision, "places" | "sources"> {
  const events = commands.flatMap((one) => one.events.map(({ event }) => event));
  const lasting = (ids: readonly (NodeId | null | undefined)[]): NodeId[] =>
    [...new Set(ids)].filter((id): id is NodeId => !!id && !isProvisional(id));
  const touched = events.flatMap((event) =>
    isNodeEvent(event)
      ? [
          event.node,
          ...coreDescriptorOf(event)
            .concerns(event)
            .map(({ node }) => node),
        ]
      : nodeOf(event),
  );
  return {
    places: lasting([...touched, ...commands.flatMap(({ fields }) => fields.map(({ node }) => node))]),
    sources: lasting(
      events.flatMap((event) =>
        isNodeEvent(event) && event.type === "NodeCreated" ? [event.copyOf, event.target] : [],
      ),
    ),
  };
}

export function revisionOf(
  context: Context,
  { text, places, sources, uploads, follows }: RevisionFacts,
): Revision {
  return { revision: follows + 1, text: keepProposalText(context, text), places, sources, uploads };
}
