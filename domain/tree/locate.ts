import { type AccessContext, maySee, visibleTarget } from "../rights/access.ts";
import type { Site } from "../site.ts";
import { isNamedBySubject, mayHaveNamesakes } from "./capabilities.ts";
import { isNodeId, type Node, ROOT } from "./node.ts";
import { formatStep, joinPath, parsePath, type Step } from "./paths.ts";
import { childNamed, lineage, nodesOf } from "./walk.ts";

/** The live node that an id, a path or `root` names, if the caller may see it. */
export function locate(asker: AccessContext, name: string): Node | undefined {
  const steps = name.startsWith("/") ? parsePath(name) : undefined;
  if (steps?.length) return followSteps(asker, steps);
  const node = byId(asker.site, steps ? ROOT : name);
  return node && maySee(asker, node) ? node : undefined;
}

export function byId(site: Site, id: string): Node | undefined {
  if (id === "root") return site.nodes.get(ROOT);
  return isNodeId(id) ? site.nodes.get(id) : undefined;
}

/**
 * Goes through links, and never through a hidden node. The root has no name to give away, so
 * even a caller who may not see it can start there.
 */
export function followSteps(asker: AccessContext, steps: readonly Step[]): Node | undefined {
  let node = asker.site.nodes.get(ROOT);
  for (const step of steps) {
    const parent = node && opened(asker, node);
    node = parent && childAt(asker, parent, step);
    // A placeholder has no name, so no path finds it.
    if (!node || !maySee(asker, node) || !opened(asker, node)) return undefined;
  }
  return node;
}

/** What opening a node opens: a link's target, or else the node. */
export function opened(asker: AccessContext, node: Node): Node | undefined {
  return node.target ? visibleTarget(asker, node) : node;
}

export function childAt(asker: AccessContext, parent: Node, step: Step): Node | undefined {
  if ("id" in step) {
    const node = asker.site.nodes.get(step.id);
    return node?.parent === parent.id ? node : undefined;
  }
  const exact = namesakes(asker, parent.id, step.name);
  if (exact.length > 0) return exact[step.index - 1];
  return step.index === 1 ? childNamed(asker.site, parent.id, step.name) : undefined;
}

/** The visible siblings that `name`, `name[2]` and so on address. Hidden ones are in no count. */
function namesakes(asker: AccessContext, parent: string, name: string): Node[] {
  const ids = asker.site.namesakes.in(parent).get(name);
  if (!ids) return [];
  const holder = childNamed(asker.site, parent, name);
  const all = [...(holder?.name === name ? [holder] : []), ...nodesOf(asker.site, ids)];
  return all.filter((node) => maySee(asker, node));
}

/** The last step of a node's path. */
export function stepOf(asker: AccessContext, node: Node): string {
  if (isNamedBySubject(node)) return formatStep({ id: node.id });
  const among = mayHaveNamesakes(node) && node.parent ? namesakes(asker, node.parent, node.name) : [];
  return formatStep({ name: node.name, index: among.findIndex(({ id }) => id === node.id) + 1 });
}

/** `null` if the path passes through a node that the caller may not see. */
export function pathOf(asker: AccessContext, node: Node): string | null {
  const line = lineage(asker.site, node).reverse().slice(1);
  if (!line.every((step) => maySee(asker, step) && opened(asker, step))) return null;
  return line.reduce((path, step) => joinPath(path, stepOf(asker, step)), "/");
}
