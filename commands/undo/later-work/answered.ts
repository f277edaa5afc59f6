import { actorOf, type LoggedEvent } from "../../../domain/change.ts";
import { isNodeEvent, isPost, nodeOf } from "../../../domain/events.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { isAlive } from "../../../domain/tree/walk.ts";
import { CONFLICTS, type Obstacle } from "../../../domain/undo/conflicts.ts";

import { because, type Search } from "./search.ts";

/** A poster's own later answer is no obstacle, unless it is one that this undo has to leave. */
export async function answered(
  search: Search,
  logged: LoggedEvent,
  node: Node,
  onlyBeside: boolean,
): Promise<Obstacle | undefined> {
  const { context, site, selected } = search;
  const { position } = logged;
  if (!context.kinds.get(node.kind)?.answers) return undefined;
  const places = new Set([node.parent]);
  if (context.site.nodes.get(node.id)?.version !== 1) {
    for await (const { event: move } of context.history.later(position, {
      node: node.id,
      types: ["NodeMoved"],
    })) {
      if (isNodeEvent(move) && move.type === "NodeMoved") places.add(move.from.parent).add(move.to.parent);
    }
  }
  const counts = (later: LoggedEvent): boolean => {
    const answer = site.nodes.get(nodeOf(later.event) ?? "");
    const isOwn = actorOf(later) === actorOf(logged) && isPost(later.event) && !selected.has(later.position);
    if (!answer || isOwn || !isAlive(site, answer)) return false;
    return !onlyBeside || answer.parent === node.parent;
  };
  for (const place of places) {
    const cause = place ? (await search.answers.to(node.id, place, position)).find(counts) : undefined;
    if (cause) return because(CONFLICTS.answered, cause);
  }
  return undefined;
}
