import type { Mark, Site } from "../site.ts";
import { foldName } from "./names.ts";
import { byOrder, type Node, type NodeId } from "./node.ts";

/** Far beyond any real depth. A long job's draft can be crossed by a move in the site under it. */
const LONGEST_LINEAGE = 100_000;

export function parentOf(site: Site, node: Pick<Node, "parent">): Node | undefined {
  return node.parent ? site.nodes.get(node.parent) : undefined;
}

/** Goes up from a node, itself first, to the nearest that passes the test. */
export function walkUp(
  site: Site,
  node: Node,
  until: (step: Node) => unknown,
  above: (site: Site, step: Node) => Node | undefined = parentOf,
): Node | undefined {
  let steps = 0;
  for (let step: Node | undefined = node; step; step = above(site, step)) {
    if (until(step)) return step;
    if (++steps > LONGEST_LINEAGE) throw new Error(`${node.id} is its own ancestor.`);
  }
  return undefined;
}

/** The node and its ancestors, nearest first. */
export function lineage(site: Site, node: Node): Node[] {
  const line: Node[] = [];
  walkUp(site, node, (step) => void line.push(step));
  return line;
}

/** The nearest of a node and its ancestors that has been deleted or purged. */
export function nearestRemovedAncestor(site: Site, node: Node): Node | undefined {
  return walkUp(site, node, (step) => step.status !== "live");
}

export function isAlive(site: Site, node: Node): boolean {
  return nearestRemovedAncestor(site, node) === undefined;
}

/** A node is within itself. */
export function isWithin(site: Site, node: Node, ancestor: NodeId): boolean {
  return walkUp(site, node, (step) => step.id === ancestor) !== undefined;
}

export function nodesOf(site: Site, ids: readonly NodeId[]): Node[] {
  return ids.map((id) => site.nodes.get(id)).filter((node) => node !== undefined);
}

/** Where each child stands, in no order, those in the trash included. It unpacks no post. */
export function* childPlaces(site: Site, parent: NodeId): Generator<Pick<Node, "id" | "order" | "status">> {
  if (!site.extents.get(parent)) return;
  for (const [, id] of site.children.in(parent).entries()) yield site.nodes.get(id) as Node;
  for (const post of site.nodes.postsIn(parent)) if (post.status !== "purged") yield post;
}

/** In their order, those in the trash included. On a board this is every message: see `branchesOf`. */
export function childrenOf(site: Site, parent: NodeId): Node[] {
  return Array.from(childPlaces(site, parent), ({ id }) => site.nodes.get(id) as Node).sort(byOrder);
}

/** The children that are no posts, in their order, those in the trash included. */
export function branchesOf(site: Site, parent: NodeId): Node[] {
  return nodesOf(site, site.children.in(parent).values()).sort(byOrder);
}

/** The live child that holds this name against its siblings. */
export function childNamed(site: Site, parent: NodeId, name: string): Node | undefined {
  const id = site.children.in(parent).get(foldName(name));
  return id ? site.nodes.get(id) : undefined;
}

/**
 * A node and all under it, parents first. `enter` can leave a node out, with all under that. To leave every
 * post out without reading it, give `branchesOf` as `below`.
 */
export function* subtree(
  site: Site,
  top: Node,
  enter: (node: Node) => boolean = () => true,
  below: typeof childrenOf = childrenOf,
): Generator<Node> {
  const waiting = [top];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    yield node;
    for (const child of below(site, node.id).reverse()) if (enter(child)) waiting.push(child);
  }
}

/** The nodes in a subtree that have a mark, found from the few marks and not by a visit to all. */
export function markedWithin(site: Site, mark: Mark, top: Node): Node[] {
  if (!site.extents.get(top.id)) return site.marked.in(mark).get(top.id) ? [top] : [];
  const marked = nodesOf(site, site.marked.in(mark).keys());
  return marked.filter((node) => isWithin(site, node, top.id));
}

/** Whether one can get from `start` to `goal` by going down through children and links. */
export function leadsTo(site: Site, start: NodeId, goal: NodeId): boolean {
  // Searched backwards, since a node has few ancestors and may have a million descendants.
  const reached = new Set([goal]);
  for (const id of reached) {
    if (id === start) return true;
    const parent = site.nodes.get(id)?.parent;
    if (parent) reached.add(parent);
    for (const link of site.linksTo.in(id).keys()) reached.add(link);
  }
  return false;
}

/** Whether anything lies more than `levels` below the node. */
export function reachesBelow(site: Site, id: NodeId, levels: number): boolean {
  if (levels < 0) return true;
  if ((site.extents.get(id)?.height ?? 0) <= levels) return false;
  for (const child of childPlaces(site, id)) if (reachesBelow(site, child.id, levels - 1)) return true;
  return false;
}

export function goWordHolder(site: Site, word: string): Node | undefined {
  return nodesOf(site, site.goWords.in(foldName(word)).keys()).find((node) => isAlive(site, node));
}
