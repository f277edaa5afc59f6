import { happenedUnder } from "../../domain/access-snapshot.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { isAhead } from "../../domain/clock.ts";
import { nodeOf } from "../../domain/events.ts";
import { holds, maySee } from "../../domain/rights/access.ts";
import { levelOf, reaches } from "../../domain/rights/levels.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { isAlive, isWithin, nodesOf } from "../../domain/tree/walk.ts";
import { type VisibilityChange, visibilityChangesOf, type Watcher } from "./visibility-changes.ts";

/**
 * A subscriber hears about the nodes that it may open. This tells it when it gains or loses a node, with
 * all under it, in a way that the events which it may read do not show.
 */
export interface Notice {
  readonly type: "NodeEntered" | "NodeLeft";
  readonly node: NodeId;
}

/** `isShown`: whether the subscriber gets the event itself. */
export function noticesOf(watcher: Watcher, logged: LoggedEvent, isShown: boolean): Notice[] {
  const notices = new Map<NodeId, Notice>();
  for (const shift of visibilityChangesOf(watcher, logged, isShown)) {
    const own = shift.isImplied ? [] : noticeOfNode(watcher, shift);
    for (const notice of [...own, ...noticesOfLinks(watcher, shift, logged.at)]) {
      notices.set(notice.node, notice);
    }
  }
  return [...notices.values()].filter(({ node }) => isWatched(watcher, node, logged));
}

function noticeOfNode(watcher: Watcher, { node, was, is, stale }: VisibilityChange): Notice[] {
  const [saw, sees] = [reaches(was, "observer"), reaches(is, "observer")];
  if ((!saw && !sees) || (levelOf(was) === levelOf(is) && !stale)) return [];
  if (sees && maySee(watcher, node) && holds(watcher, "observer", node)) {
    return [{ type: "NodeEntered", node: node.id }];
  }
  return saw ? [{ type: "NodeLeft", node: node.id }] : [];
}

/** A link shows only while its target does. */
function noticesOfLinks(watcher: Watcher, { node, was, is, stale }: VisibilityChange, at: string): Notice[] {
  if (reaches(was, "viewer") === reaches(is, "viewer") && !(stale && is)) return [];
  const links = nodesOf(watcher.site, watcher.site.linksTo.in(node.id).keys());
  return links.flatMap((link): Notice[] => {
    // A link that a wrong clock has dated ahead may well be older than the event.
    const isLater = link.createdAt > at && !isAhead(Date.parse(link.createdAt), Date.now());
    if (isLater || !isAlive(watcher.site, link) || !holds(watcher, "observer", link)) return [];
    if (is && maySee(watcher, link)) return [{ type: "NodeEntered", node: link.id }];
    // To a sysop of its place the link stays visible, as a placeholder.
    return was ? [{ type: holds(watcher, "sysop", link) ? "NodeEntered" : "NodeLeft", node: link.id }] : [];
  });
}

function isWatched({ site, under }: Watcher, id: NodeId, logged: LoggedEvent): boolean {
  const node = site.nodes.get(id);
  if (!under || (node && isWithin(site, node, under))) return true;
  const wentAlong = "others" in logged.event && node !== undefined && isInConversation(node);
  return (wentAlong || id === nodeOf(logged.event)) && happenedUnder(logged, under);
}
