import type { Site } from "../site.ts";
import { hasUniqueName, isInConversation, mayHaveNamesakes } from "./capabilities.ts";
import { foldName } from "./names.ts";
import { byOrder, type Node, type NodeId } from "./node.ts";

/** Stores a node's new state, and keeps the site's indexes in step. */
export function putNode(site: Site, node: Node, old?: Node): void {
  site.nodes.set(node.id, node);
  if (old && sameEntries(old, node)) return;
  if (old) index(site, old, undefined);
  index(site, node, true);
}

/**
 * Adds all other nodes to a site that has only its posts so far. Most folders are not opened soon after a start, so a
 * folder's children are indexed only when they are first asked for.
 */
export function putAllNodes(site: Site, nodes: readonly Node[]): void {
  for (const post of site.nodes.withoutPlainPosts())
    if (post.status !== "purged") indexMarks(site, post, true);
  const broods = new Map<NodeId, Node[]>();
  for (const node of nodes) {
    site.nodes.set(node.id, node);
    if (node.status === "purged") continue;
    indexMarks(site, node, true);
    if (node.parent && !broods.get(node.parent)?.push(node)) broods.set(node.parent, [node]);
  }
  for (const [parent, children] of broods) {
    site.children.defer(parent, () => children.map((child) => [childKey(child), child.id]));
  }
}

export function goWordOf(node: Pick<Node, "properties">): string | undefined {
  const { goWord } = node.properties;
  return typeof goWord === "string" ? goWord : undefined;
}

/** A node that holds its name against its siblings is filed under it; no name starts with NUL. */
function childKey(node: Node): string {
  return node.status === "live" && hasUniqueName(node) ? foldName(node.name) : `\0${node.id}`;
}

function sameEntries(a: Node, b: Node): boolean {
  const samePlace = a.parent === b.parent && a.order === b.order && a.status === b.status;
  const sameMarks =
    a.token === b.token &&
    a.private === b.private &&
    a.lock === b.lock &&
    a.properties.requiresReview === b.properties.requiresReview;
  return samePlace && sameMarks && a.name === b.name && goWordOf(a) === goWordOf(b);
}

function index(site: Site, node: Node, present: true | undefined): void {
  if (node.status === "purged") return;
  if (node.parent && !isInConversation(node))
    site.children.set(node.parent, childKey(node), present && node.id);
  if (node.parent && isInConversation(node) && node.status === "live") {
    site.postCounts.set(
      node.parent,
      (site.postCounts.get(node.parent) ?? 0) + (present ? 1 : -1) || undefined,
    );
  }
  indexMarks(site, node, present);
}

function indexMarks(site: Site, node: Node, present: true | undefined): void {
  const { id, parent } = node;
  const goWord = goWordOf(node);
  if (node.target) site.linksTo.set(node.target, id, present);
  if (goWord) site.goWords.set(foldName(goWord), id, present);
  if (node.token) site.carriers.set(node.token, id, present);
  if (node.private) site.marked.set("private", id, present);
  if (node.lock) site.marked.set("locked", id, present);
  if (node.properties.requiresReview === true && !mayHaveNamesakes(node))
    site.marked.set("reviewed", id, present);

  if (parent && mayHaveNamesakes(node) && node.status === "live") {
    const ids = (site.namesakes.in(parent).get(node.name) ?? []).filter((other) => other !== id);
    if (present) {
      const earlier = ids.findLastIndex((other) => byOrder(site.nodes.get(other) ?? node, node) < 0);
      ids.splice(earlier + 1, 0, id);
    }
    site.namesakes.set(parent, node.name, ids.length > 0 ? ids : undefined);
  }
}

/** Tells the ancestors of a node that has just arrived how far their subtrees now reach. */
export function extendParents(site: Site, node: Node): void {
  let height = (site.extents.get(node.id)?.height ?? 0) + 1;
  let order = node.order;
  for (let id = node.parent; id; id = site.nodes.get(id)?.parent ?? null) {
    const known = site.extents.get(id) ?? { lastOrder: "", height: 0 };
    if (known.height >= height && known.lastOrder >= order) return;
    site.extents.set(id, {
      lastOrder: known.lastOrder > order ? known.lastOrder : order,
      height: Math.max(known.height, height),
    });
    height += 1;
    order = "";
  }
}
