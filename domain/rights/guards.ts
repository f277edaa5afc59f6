import { nodesChangedBy, type WithOthers } from "../events/threads/whole-thread.ts";
import type { Site } from "../site.ts";
import { putNode } from "../tree/indexes.ts";
import type { Node, NodeId } from "../tree/node.ts";
import { childPlaces, lineage, nodesOf, parentOf, walkUp } from "../tree/walk.ts";

// A node inherits rights from its parent. The one exception is a node that was in the trash when its
// folder left a private area: nobody chose to publish that node, so it goes on inheriting from the area.

export function guardianOf(site: Site, node: Node): Node | undefined {
  return node.leftIn ? site.nodes.get(node.leftIn) : parentOf(site, node);
}

/** The node and all that it inherits rights from, nearest first. */
export function guardLine(site: Site, node: Node): Node[] {
  const line: Node[] = [];
  walkUp(site, node, (step) => void line.push(step), guardianOf);
  return line;
}

/** The nearest private node at or above this one. */
export function privateAreaOf(site: Site, node: Node): Node | undefined {
  return walkUp(site, node, (step) => step.private, guardianOf);
}

/** The private areas that a node would leave by going under `parent`, nearest first. */
export function areasLeft(site: Site, node: Node, parent: Node): Node[] {
  const areas = guardLine(site, node).filter((above) => above !== node && above.private);
  const newLine = areas.length > 0 ? lineage(site, parent) : [];
  return areas.filter((area) => !newLine.some(({ id }) => id === area.id));
}

/** Part of the fold, just before messages go to another board. Those in the trash stay guarded as they were. */
export function leaveThreadTrashBehind(
  site: Site,
  event: WithOthers & { readonly to: { readonly parent: NodeId } },
): void {
  const [own, ...others] = event.others ? nodesOf(site, nodesChangedBy(event)) : [];
  const board = site.nodes.get(event.to.parent);
  const [area] = own && board ? areasLeft(site, { ...own, leftIn: undefined }, board) : [];
  if (!area) return;
  for (const node of others) {
    if (node.status === "deleted" && !node.leftIn) putNode(site, { ...node, leftIn: area.id }, node);
  }
}

/** Part of the fold, just before `top` moves. A private node takes its own trash along, and still hides it. */
export function leaveTrashBehind(site: Site, top: Node, destination: NodeId): void {
  const parent = site.nodes.get(destination);
  const [area] = parent && !top.private && site.extents.get(top.id) ? areasLeft(site, top, parent) : [];
  if (!area) return;
  const waiting = [top.id];
  for (let folder = waiting.pop(); folder; folder = waiting.pop()) {
    for (const { id, status } of [...childPlaces(site, folder)]) {
      if (status === "live" && !site.extents.get(id)) continue;
      const node = site.nodes.get(id) as Node;
      if (status === "deleted" && !node.leftIn) putNode(site, { ...node, leftIn: area.id }, node);
      if (!node.private) waiting.push(id);
    }
  }
}
