import type { LoggedEvent } from "../../../domain/change.ts";
import type { NodeCreated } from "../../../domain/events.ts";
import { patched, sameJson } from "../../../domain/json.ts";
import type { Site } from "../../../domain/site.ts";
import type { Node, NodeId } from "../../../domain/tree/node.ts";
import { isAlive, isWithin, nodesOf } from "../../../domain/tree/walk.ts";
import { CONFLICTS } from "../conflicts.ts";
import { conflict, nodeGone, on, placeGone, type Reversal, type Undoing } from "./outcomes.ts";

// Creating, deleting and restoring. A reversal that deletes must take nothing else along.

const CHANGED = [
  ["name", CONFLICTS.renamed],
  ["parent", CONFLICTS.moved],
  ["properties", CONFLICTS.properties],
  ["content", CONFLICTS.content],
  ["token", CONFLICTS.protection],
  ["private", CONFLICTS.protection],
] as const;

export function ofCreation({ site, rules }: Undoing, node: Node, event: NodeCreated): Reversal {
  const { housekeeping = [] } = rules.kinds.get(node.kind) ?? {};
  const cleared = Object.fromEntries(housekeeping.map((name) => [name, null]));
  const now = { ...node, properties: patched(node.properties, cleared) };
  const then = { ...event, properties: patched(event.properties, cleared) };
  const [field, detail] = CHANGED.find(([name]) => !sameJson(now[name] ?? {}, then[name] ?? {})) ?? [];
  if (detail) return conflict(detail, { field });

  const child = nodesOf(site, site.children.in(node.id).values()).find(({ status }) => status === "live");
  if (child) return conflict(CONFLICTS.filled, { blame: child.id });
  return linkedTo(site, node, [node.id], "") ?? on(node, "DeleteNode", {}, { undone: true });
}

export function ofRestore({ site }: Undoing, node: Node, { at }: LoggedEvent): Reversal {
  const targets = site.extents.get(node.id)
    ? nodesOf(site, site.linksTo.groups()).filter((one) => isWithin(site, one, node.id) && isAlive(site, one))
    : [node];
  const ids = targets.map(({ id }) => id);
  return linkedTo(site, node, ids, at) ?? on(node, "DeleteNode");
}

export function ofDeletion({ site }: Undoing, node: Node, old: { parent: NodeId; name: string }): Reversal {
  if (node.status === "live") return {};
  if (node.status === "purged") return nodeGone(site, node);
  const parent = site.nodes.get(old.parent) as Node;
  if (!isAlive(site, parent)) return placeGone(site, parent);
  return on(node, "RestoreNode", { parent: old.parent, name: old.name });
}

/** A link from outside `top` would be left leading into the trash. */
function linkedTo(site: Site, top: Node, targets: readonly NodeId[], since: string): Reversal | undefined {
  const links = targets.flatMap((id) => nodesOf(site, site.linksTo.in(id).keys()));
  const link = links.find(
    (one) => one.createdAt >= since && isAlive(site, one) && !isWithin(site, one, top.id),
  );
  return link && conflict(CONFLICTS.linked, { blame: link.id });
}
