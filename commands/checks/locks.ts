import { lockInForce } from "../../domain/clock.ts";
import { isEditorEvent, isNodeEvent, isPost, type SiteEvent } from "../../domain/events.ts";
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
  if (isEditorEvent(event) || !isNodeEvent(event) || isPost(event)) return undefined;
  const on = (id: NodeId | null): Refusal | undefined => checkUnlocked(context, id, false);
  const under = (id: NodeId): Refusal | undefined => checkUnlocked(context, id, true);
  switch (event.type) {
    case "NodeCreated":
    case "NodeRestored":
      return on(event.parent);
    case "NodeRenamed":
    case "PropertiesSet":
      return on(event.node);
    case "ContentSet":
      return event.fallback ? undefined : on(event.node);
    case "NodeMoved":
      return under(event.node) ?? on(event.from.parent) ?? on(event.to.parent);
    case "NodeDeleted":
    case "NodeUnlinked":
      return under(event.node) ?? on(event.parent);
    case "NodeLocked":
      return checkUnlocked(context, event.node, event.lock.deep);
    case "NodeUnlocked":
    case "NodePurged":
    case "TokenSet":
      return undefined;
  }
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
