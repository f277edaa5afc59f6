import type { JsonObject } from "../../domain/json.ts";
import {
  type AccessContext,
  holds,
  maskOn,
  readableProperties,
  visibleTarget,
} from "../../domain/rights/access.ts";
import { locate, opened, pathOf } from "../../domain/tree/locate.ts";
import type { Node } from "../../domain/tree/node.ts";
import { keyOf } from "../../domain/tree/node-key.ts";
import { childrenOf, isWithin } from "../../domain/tree/walk.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";

/** What the caller would get by listing a node, less the links that lead nowhere for them. */
export function* listedChildren(asker: AccessContext, parent: Node): Generator<Node> {
  if (!holds(asker, "observer", parent)) return;
  for (const { id } of childrenOf(asker.site, parent.id)) {
    // An export takes time, so each node is looked at as it is when its turn comes.
    const child = locate(asker, id);
    if (child?.parent === parent.id && opened(asker, child)) yield child;
  }
}

export interface Exported {
  readonly node: Node;
  /** From the top of the export down to the node's parent. */
  readonly above: readonly Node[];
}

/** All that the caller may list under a node, parents first. Links are not followed. */
export async function* exportedNodes(asker: AccessContext, top: Node): AsyncGenerator<Exported> {
  const levels = [{ above: [top], children: listedChildren(asker, top) }];
  for (let level = levels.at(-1); level; level = levels.at(-1)) {
    const { done, value: node } = level.children.next();
    if (done) {
      levels.pop();
      continue;
    }
    yield { node, above: level.above };
    levels.push({ above: [...level.above, node], children: listedChildren(asker, node) });
    await yieldIfBusy();
  }
}

export function propertiesFor(asker: AccessContext, node: Node): JsonObject {
  return readableProperties(node.properties, node.levels, maskOn(asker, node));
}

/** Where a link leads: by key inside the export, and by path outside it, which may hold on another site. */
export function targetOf(asker: AccessContext, link: Node, top: Node): string | undefined {
  const target = visibleTarget(asker, link);
  if (!target) return undefined;
  const path = isWithin(asker.site, target, top.id) ? null : pathOf(asker, target);
  return path ?? keyOf(target);
}
