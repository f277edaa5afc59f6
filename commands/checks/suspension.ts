import type { SiteEvent } from "../../domain/events.ts";
import { coreDescriptorOf, isEditorEvent, isNodeEvent } from "../../domain/events.ts";
import { suspensionAt } from "../../domain/moderation/suspension.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { refuse } from "../../domain/refusal.ts";
import type { Site } from "../../domain/site.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import type { Context } from "../decision.ts";

/** It is asked of every event, so no command gets round it. Reports, appeals and one's own account name no node. */
export function checkNotSuspended(context: Context, event: SiteEvent): Refusal | undefined {
  const { site, caller, now } = context;
  if (site.suspensions.in(caller.account).entries().next().done) return undefined;
  for (const node of nodesOf(site, placesOf(site, event))) {
    const suspension = suspensionAt(context, node, now);
    if (!suspension) continue;
    const { until, case: id } = suspension;
    const detail = `You are suspended here${until ? ` until ${until}` : ""}. The statement, and how to appeal, are at /account/cases.`;
    return refuse("suspended", detail, { until, case: id });
  }
  return undefined;
}

function placesOf(site: Site, event: SiteEvent): readonly NodeId[] {
  if (isEditorEvent(event)) return event.node ? [event.node] : [];

  // An erasure's fall-back to an earlier version concerns no node, so a suspension does not hold it up.
  if (isNodeEvent(event))
    return coreDescriptorOf(event)
      .concerns(event)
      .flatMap(({ node }) => node ?? []);
  if ("places" in event) return event.places;
  if ("node" in event && event.node) return [event.node];
  if ("proposal" in event)
    return event.type === "ProposalWithdrawn" ? [] : (site.proposals.get(event.proposal)?.places ?? []);
  const isHosting = "case" in event && event.type !== "Reported" && event.type !== "Appealed";
  return (isHosting && nodesOf(site, [site.cases.get(event.case)?.node ?? ""]).map(({ id }) => id)) || [];
}
