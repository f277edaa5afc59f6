// What the events of proposals have in common. They hold no words, and are read by those who may know the proposal.

import type { Authorship } from "../../change.ts";
import type { SiteEvent } from "../../events.ts";
import type { Proposal } from "../../proposals/proposal.ts";
import { putProposal } from "../../proposals/proposal.ts";
import type { Site } from "../../site.ts";
import { none } from "../descriptor.ts";
import type { Telling } from "../telling.ts";

export interface OnProposal<Type extends string> {
  readonly type: Type;
  readonly proposal: string;
}

export const OF_PROPOSAL = { about: "site", access: [], content: none, diff: none, decides: none } as const;

export function changeProposal(
  site: Site,
  id: string,
  { at }: Authorship,
  change: (old: Proposal) => Partial<Proposal>,
): void {
  const old = site.proposals.get(id);
  if (!old) throw new Error(`An event names the proposal ${id}, which was never made.`);
  putProposal(site, { ...old, updatedAt: at, ...change(old) });
}

/** Without the title, which can be erased. */
export function theProposal({ proposal: id }: OnProposal<string>, { site, account }: Telling): string {
  const proposal = site.proposals.get(id);
  return proposal?.isHeld ? `a held post by ${account(proposal.author)}` : `proposal ${id}`;
}

export function proposalOf(event: SiteEvent): string | undefined {
  return !("app" in event) && "proposal" in event ? event.proposal : undefined;
}
