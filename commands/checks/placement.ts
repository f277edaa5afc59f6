import { generateKeyBetween } from "fractional-indexing";
import { type Kind, mayHold } from "../../domain/kind.ts";
import { pastLimit } from "../../domain/limits.ts";
import { invalid, isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import { maySee } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import { needToHandOver } from "../../domain/rights/handing-over.ts";
import type { Site } from "../../domain/site.ts";
import { hasUniqueName } from "../../domain/tree/capabilities.ts";
import { opened } from "../../domain/tree/locate.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { childNamed, childPlaces, leadsTo, lineage, reachesBelow } from "../../domain/tree/walk.ts";
import type { Context } from "../decision.ts";
import { findKind, findNode } from "../find.ts";

// The rules for putting a node somewhere, shared by create, link, move, copy and restore.

export function checkParent(parent: Node, kind: Kind): Refusal | undefined {
  if (mayHold(parent.kind, kind)) return undefined;
  return refuse("wrong-parent", `A ${parent.kind} cannot hold a ${kind.name}. Choose another place.`);
}

/** `node` has the name and naming that it is to have. It may keep a name that it holds already. */
export function checkNameFree(
  context: Context,
  parent: NodeId,
  node: Pick<Node, "name" | "naming"> & { readonly id?: NodeId },
): Refusal | undefined {
  const holder = hasUniqueName(node) ? childNamed(context.site, parent, node.name) : undefined;
  if (!holder || holder.id === node.id) return undefined;
  const shown = maySee(context, holder) && opened(context, holder) ? holder.name : node.name;
  return refuse("name-taken", `This place already holds "${shown}". Choose another name.`, {
    field: "name",
  });
}

/** With `subtree`, for all that lies under that node as well. */
export function checkDepth(context: Context, parent: Node, subtree?: NodeId): Refusal | undefined {
  const room = context.limits.treeDepth - lineage(context.site, parent).length;
  const tooDeep = subtree ? reachesBelow(context.site, subtree, room) : room < 0;
  return tooDeep ? pastLimit(context.limits, "treeDepth", "The tree would be too deep") : undefined;
}

/** For a new way down from `parent` to `node`, as a child or through a link. */
export function checkNoCycle(context: Context, parent: Node, node: NodeId): Refusal | undefined {
  if (!leadsTo(context.site, node, parent.id)) return undefined;
  return refuse("cycle", "That would put a node inside itself, directly or through a link.");
}

/** All that a change of parent needs, beyond the right to take the node from where it is. */
export function checkRelocation(context: Context, node: Node, parent: Node): Refusal | undefined {
  const kind = findKind(context, node);
  if (isRefusal(kind)) return kind;
  return (
    need(context, "sysop", parent, "Putting something there") ??
    checkNoCycle(context, parent, node.id) ??
    needToHandOver(context, node, parent, "Moving") ??
    checkParent(parent, kind) ??
    checkDepth(context, parent, node.id)
  );
}

/** A key that sorts last, or just before the sibling named. */
export function orderIn(context: Context, parent: Node, before?: string): string | Refusal {
  const { site } = context;
  if (before === undefined) {
    return generateKeyBetween(site.extents.get(parent.id)?.lastOrder || null, null);
  }
  const next = findNode(context, before);
  if (isRefusal(next)) return next;
  if (next.parent !== parent.id) return invalid("before", '"before" must name a child of the parent.');

  return orderBefore(site, parent, next.order);
}

/** The key that a node had in this parent, or one just before it if a sibling has taken it. */
export function formerOrder(site: Site, parent: Node, order: string): string {
  for (const sibling of childPlaces(site, parent.id)) {
    if (sibling.order === order) return orderBefore(site, parent, order);
  }
  return order;
}

function orderBefore(site: Site, parent: Node, next: string): string {
  let previous = "";
  for (const { order } of childPlaces(site, parent.id)) {
    if (order < next && order > previous) previous = order;
  }
  return generateKeyBetween(previous || null, next);
}
