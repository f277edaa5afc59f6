import type { Concerned } from "../../domain/events/descriptor.ts";
import type { SiteEvent } from "../../domain/events.ts";
import { coreDescriptorOf, isEditorEvent, isNodeEvent, isPost } from "../../domain/events.ts";
import { refuse } from "../../domain/refusal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { holds } from "../../domain/rights/access.ts";
import { maskOf } from "../../domain/rights/levels.ts";
import type { Site } from "../../domain/site.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";
import { markedWithin, walkUp } from "../../domain/tree/walk.ts";
import type { SignedInCaller } from "../decision.ts";

export const REVIEW_REQUIRED = refuse(
  "review-required",
  "Changes here need a review. Propose this, and have another sysop approve it.",
);

/** Whether an event changes, adds to or takes from an area that requires review, where the caller is no manager. */
export function isUnderReview(asker: AccessContext, event: SiteEvent): boolean {
  const { site } = asker;
  if (site.marked.in("reviewed").entries().next().done || isPost(event)) return false;
  const isBound = (node: Node): boolean => !holds(asker, "manager", node);
  return concernedBy(site, event).some(({ node: id, deep }) => {
    const node = id ? site.nodes.get(id) : undefined;
    if (!node) return false;
    if (walkUp(site, node, (step) => site.marked.in("reviewed").get(step.id))) return isBound(node);
    return deep && markedWithin(site, "reviewed", node).some(isBound);
  });
}

/** Review leaves out posts, which are for hosts to moderate, and locks, which change nothing that a reader sees. */
function concernedBy(site: Site, event: SiteEvent): Concerned[] {
  if (isEditorEvent(event)) return [{ node: event.node ?? null }];
  if (!isNodeEvent(event) || event.type === "NodeLocked" || event.type === "NodeUnlocked") return [];
  if (isInConversation(site.nodes.get(event.node) ?? {})) return [];
  const concerned = coreDescriptorOf(event).concerns(event);
  return event.type === "NodeRestored" ? [...concerned, { node: event.node, deep: true }] : concerned;
}

/** The caller with no more than a host's rights. What they could do even so is moderation, and needs no review. */
export function asHost(caller: SignedInCaller): SignedInCaller {
  return { ...caller, asIf: (mask) => mask & maskOf("host") };
}
