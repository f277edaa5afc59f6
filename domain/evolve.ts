import type { Authorship } from "./change.ts";
import { nodesChangedBy } from "./events/threads/whole-thread.ts";
import { coreDescriptorOf, isEditorEvent, isNodeEvent, type NodeEvent, type SiteEvent } from "./events.ts";
import { evolvePace } from "./pace.ts";
import { noteCarrier } from "./rights/tokens.ts";
import type { Site } from "./site.ts";
import { putNode } from "./tree/indexes.ts";
import type { Node } from "./tree/node.ts";

/** Applies a fact. It checks nothing: whatever is in the log was allowed when it was decided. */
export function evolve(site: Site, event: SiteEvent, by: Authorship): void {
  evolvePace(site, event, by);
  if (isEditorEvent(event)) return;
  if (isNodeEvent(event)) evolveTree(site, event, by);
  else coreDescriptorOf(event).evolve(site, event, by);
}

/** The fold of one node by itself, for a view that keeps nodes. */
export function evolveNode(old: Node | undefined, event: NodeEvent, by: Authorship): Node {
  return coreDescriptorOf(event).evolveNode(old, event, by);
}

function evolveTree(site: Site, event: NodeEvent, by: Authorship): void {
  const descriptor = coreDescriptorOf(event);
  const own = descriptor.beforeEvolve && site.nodes.get(event.node);
  if (own) descriptor.beforeEvolve?.(site, own, event);
  for (const id of nodesChangedBy(event)) {
    const old = site.nodes.get(id);
    const node = descriptor.evolveNode(old, event, by);
    putNode(site, node, old);
    if (node.token || old?.token) noteCarrier(site, node, old);
    descriptor.afterEvolve?.(site, node);
  }
}
