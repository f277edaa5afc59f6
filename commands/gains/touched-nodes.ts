import { affectsAccess, isEditorEvent, type SiteEvent } from "../../domain/events.ts";
import { everyCarrier } from "../../domain/rights/granting.ts";
import type { Site } from "../../domain/site.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isAlive, nodesOf, walkUp } from "../../domain/tree/walk.ts";

/** A change that was tried on a draft. */
export interface Trial {
  readonly before: Site;
  readonly after: Site;
  readonly events: readonly SiteEvent[];
}

/** A node as the change leaves it, and the one whose contents it holds: itself as it was, or a copy's source. */
export interface Touched {
  readonly node: Node;
  readonly origin: Node;
}

/**
 * The nodes where access may have widened. All else follows the nearest of them above it. They are found
 * from the events and from the site's few tokens and private marks, never by a visit to a subtree.
 */
export function touchedBy({ before, after, events }: Trial): Touched[] {
  const tops = new Set(events.filter(mayWiden).flatMap((event) => topsOf(before, after, event)));
  if (tops.size === 0) return [];
  // Those whom a token names have had their access all along, unless its node was in the trash.
  const comingBack = nodesOf(before, everyCarrier(after)).filter((node) => !isAlive(before, node));
  const areas = [...after.marked.in("private").keys(), ...comingBack.map(({ id }) => id)];
  const inner = nodesOf(after, areas).filter((area) => walkUp(after, area, ({ id }) => tops.has(id)));

  return nodesOf(after, [...new Set([...tops, ...inner.map(({ id }) => id)])]).flatMap((node) => {
    const origin = originOf(before, after, node);
    return origin && isAlive(after, node) ? [{ node, origin }] : [];
  });
}

/** A job keeps only these of its events for its trial. */
export function mayWiden(event: SiteEvent): boolean {
  return affectsAccess(event, "widens") || "copyOf" in event;
}

function topsOf(before: Site, after: Site, event: SiteEvent): NodeId[] {
  if (isEditorEvent(event)) return [];
  const carrying = (token: number): NodeId[] => after.carriers.in(token).keys();
  if (event.type === "Granted") return carrying(event.token);
  if (event.type === "MemberAdded") {
    const tokens = after.grants.groups().filter((token) => after.grants.in(token).get(event.group));
    return tokens.flatMap(carrying);
  }
  if (event.type === "NodeCreated" && event.copyOf) {
    const source = before.nodes.get(event.copyOf);
    const goesWithParent = source && after.nodes.get(event.parent ?? "")?.copyOf === source.parent;
    return goesWithParent && !source.private && !before.nodes.get(event.parent ?? "") ? [] : [event.node];
  }
  return "node" in event && event.node ? [event.node] : [];
}

/** Nothing for a node that the change has made from scratch, which holds nothing that was kept from anybody. */
function originOf(before: Site, after: Site, node: Node): Node | undefined {
  const source = node.copyOf ? after.nodes.get(node.copyOf) : undefined;
  return before.nodes.get(node.id) ?? (source && originOf(before, after, source));
}
