import { lockInForce } from "../../domain/clock.ts";
import { coreDescriptorOf, isNodeEvent, isPost, type SiteEvent } from "../../domain/events.ts";
import { type Refusal, refuse } from "../../domain/refusal.ts";
import { maySee } from "../../domain/rights/access.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { markedWithin, walkUp } from "../../domain/tree/walk.ts";
import type { Context } from "../decision.ts";

/**
 * A lock keeps other people from changing a node, adding to it or taking from it. It leaves posts,
 * chat, erasure and rights alone: a lock must never keep a manager from shutting somebody out.
 */
export function checkLocks(context: Context, event: SiteEvent): Refusal | undefined {
  if (!isNodeEvent(event) || isPost(event)) return undefined;
  for (const { node, deep = false } of coreDescriptorOf(event).concerns(event)) {
    const refusal = checkUnlocked(context, node, deep);
    if (refusal) return refusal;
  }
  return undefined;
}

function checkUnlocked(context: Context, id: NodeId | null, deep: boolean): Refusal | undefined {
  const { site, caller, now } = context;
  const node = id ? site.nodes.get(id) : undefined;
  if (!node) return undefined;
  const isHeld = (step: Node): boolean =>
    lockInForce(step, now) !== undefined && step.lock?.holder !== caller.account;
  const locked =
    walkUp(site, node, (step) => isHeld(step) && (step === node || step.lock?.deep)) ??
    (deep ? markedWithin(site, "locked", node).find(isHeld) : undefined);
  return locked && lockedOut(context, locked);
}

function lockedOut(context: Context, node: Node): Refusal {
  const holder = node.lock && maySee(context, node) && context.site.people.get(node.lock.holder);
  const who = holder ? `${holder.login} holds a lock until ${node.lock?.until}` : "Somebody holds a lock";
  return refuse("locked", `${who}. Wait for it to end, or ask a manager to break it.`);
}
