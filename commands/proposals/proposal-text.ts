import { Type } from "typebox";
import type { JsonObject } from "../../domain/json.ts";
import { pastLimit } from "../../domain/limits.ts";
import type { Proposal } from "../../domain/proposals/proposal.ts";
import { mayKnowProposal, PROPOSALS } from "../../domain/proposals/proposal.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { isRefusal, notFound, refuse } from "../../domain/refusal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import type { ContentRef } from "../../domain/tree/node.ts";
import type { CallerContext, Command, Context } from "../decision.ts";
import { Unusable } from "../ports/store-faults.ts";
import type { Vault } from "../ports/vault.ts";

const FORMAT = 1;

/** The words of one revision, as JSON in the vault. */
export interface ProposalText {
  readonly title: string;
  /** They name existing nodes by id, and what they make by `$ref`. */
  readonly commands: readonly Command[];
  /** By what `baseKey` gives: the value that each changed field started from. For content, that is its id. */
  readonly bases: JsonObject;
}

export const ProposalName = Type.Unsafe<string | number>({
  type: ["string", "integer"],
  description: "A proposal's id or $ref.",
});

export function keepProposalText(context: Context, text: ProposalText): ContentRef {
  return context.keep({ data: JSON.stringify({ v: FORMAT, ...text }), mediaType: "application/json" });
}

/** Nothing, once it has been erased. */
export async function textOfProposal(
  vault: Pick<Vault, "texts">,
  { text: { id } }: Proposal,
): Promise<ProposalText | undefined> {
  const json = (await vault.texts([id])).get(id);
  const text = json && JSON.parse(json);
  if (text?.v > FORMAT) throw new Unusable("A proposal is from a newer Sysop Desk. Upgrade this one.");
  return text || undefined;
}

/** One that the caller may not know of is not found. */
export function findProposal(
  finder: AccessContext & Partial<Pick<Context, "made">>,
  name: string | number,
): Proposal | Refusal {
  const id = String(name).startsWith("$") ? finder.made?.(String(name).slice(1)) : String(name);
  const proposal = id === undefined ? undefined : finder.site.proposals.get(id);
  return proposal && mayKnowProposal(finder, proposal) ? proposal : notFound("proposal");
}

export function findOpenProposal(
  finder: Parameters<typeof findProposal>[0],
  name: string | number,
): Proposal | Refusal {
  const proposal = findProposal(finder, name);
  return isRefusal(proposal) || !proposal.ending ? proposal : hasEndedAlready(proposal);
}

export function hasEndedAlready({ ending }: Proposal): Refusal {
  return refuse("conflict", `This proposal has been ${ending?.state} already.`);
}

export const ERASED_PROPOSAL = refuse("erased", "This proposal's words have been erased.");

export function checkRoomForProposal({ site, caller, limits }: CallerContext): Refusal | undefined {
  if (site.proposalLists.in(PROPOSALS.openBy(caller.account)).keys().length < limits.openProposals)
    return undefined;
  return pastLimit(limits, "openProposals", "Too much of yours is waiting for review");
}
