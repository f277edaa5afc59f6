import type { NodeCreated } from "../../../domain/events.ts";
import { patched, sameJson } from "../../../domain/json.ts";
import type { Site } from "../../../domain/site.ts";
import type { Node, NodeId } from "../../../domain/tree/node.ts";
import { isAlive, isWithin, nodesOf } from "../../../domain/tree/walk.ts";
import { CONFLICTS } from "../conflicts.ts";
import { commandOn, conflict, nodeGone, placeGone, type Reversal, type Undoing } from "./outcomes.ts";

// Creating and deleting. A reversal that deletes must take nothing else along.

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
  const [link] = linksFromOutside(site, node, [node.id]);
  return link
    ? conflict(CONFLICTS.linked, { blame: link.id })
    : commandOn(node, "DeleteNode", {}, { undone: true });
}

export function ofDeletion({ site }: Undoing, node: Node, old: { parent: NodeId; name: string }): Reversal {
  if (node.status === "live") return {};
  if (node.status === "purged") return nodeGone(site, node);
  const parent = site.nodes.get(old.parent) as Node;
  if (!isAlive(site, parent)) return placeGone(site, parent);
  return commandOn(node, "RestoreNode", { parent: old.parent, name: old.name });
}

/** A link from outside `top` would be left leading into the trash. */
export function linksFromOutside(site: Site, top: Node, targets: readonly NodeId[]): Node[] {
  const links = targets.flatMap((id) => nodesOf(site, site.linksTo.in(id).keys()));
  return links.filter((link) => isAlive(site, link) && !isWithin(site, link, top.id));
}
