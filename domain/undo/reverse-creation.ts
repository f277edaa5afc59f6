import type { NodeCreated } from "../events/nodes/node-created.ts";
import { patched, sameJson } from "../json.ts";
import type { Site } from "../site.ts";
import type { Node, NodeId } from "../tree/node.ts";
import { childPlaces, isAlive, isWithin, nodesOf } from "../tree/walk.ts";
import { CONFLICTS } from "./conflicts.ts";
import { commandOn, conflict, type Reversal, type Undoing } from "./reversal.ts";

const CHANGED = [
  ["name", CONFLICTS.renamed],
  ["parent", CONFLICTS.moved],
  ["properties", CONFLICTS.properties],
  ["content", CONFLICTS.content],
  ["token", CONFLICTS.protection],
  ["private", CONFLICTS.protection],
] as const;

/** A creation is reversed by a deletion, which must take nothing else along. */
export function reverseCreation(event: NodeCreated, { site, kinds }: Undoing): Reversal {
  const node = site.nodes.get(event.node) as Node;
  if (!isAlive(site, node)) return {};
  const { housekeeping = [] } = kinds.get(node.kind) ?? {};
  const cleared = Object.fromEntries(housekeeping.map((name) => [name, null]));
  const now = { ...node, properties: patched(node.properties, cleared) };
  const then = { ...event, properties: patched(event.properties, cleared) };
  const [field, detail] = CHANGED.find(([name]) => !sameJson(now[name] ?? {}, then[name] ?? {})) ?? [];
  if (detail) return conflict(detail, { field });

  for (const child of childPlaces(site, node.id)) {
    if (child.status === "live") return conflict(CONFLICTS.filled, { blame: child.id });
  }
  const [link] = linksFromOutside(site, node, [node.id]);
  return link
    ? conflict(CONFLICTS.linked, { blame: link.id })
    : commandOn(node, "DeleteNode", {}, { undone: true });
}

/** A link from outside `top` would be left leading into the trash. */
export function linksFromOutside(site: Site, top: Node, targets: readonly NodeId[]): Node[] {
  const links = targets.flatMap((id) => nodesOf(site, site.linksTo.in(id).keys()));
  return links.filter((link) => isAlive(site, link) && !isWithin(site, link, top.id));
}
