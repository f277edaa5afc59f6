import type { NodeMoved } from "../events/nodes/node-moved.ts";
import { nodesChangedBy, type OfThread } from "../events/threads/whole-thread.ts";
import type { Site } from "../site.ts";
import { hasMessage, isLive, nameOfThreadAround, type Thread, threadAround } from "../threads/thread.ts";
import type { Node, NodeId } from "../tree/node.ts";
import { isAlive } from "../tree/walk.ts";
import { CONFLICTS } from "./conflicts.ts";
import { conflict, nodeGone, placeGone, type Reversal, send } from "./reversal.ts";

// What was done to a whole thread is taken back by the commands for threads, which a host may send.

/** The reversal of a move knows the very key that a message had among its siblings. */
export interface FormerOrder {
  readonly node?: NodeId;
  readonly order: string;
}

/** The conflict, if a thread has no message outside the trash. With `place`, it is where something would go back to. */
export function threadGone(site: Site, thread: Thread, role?: "place"): Reversal | undefined {
  const board = site.nodes.get(thread.board) as Node;
  if (!isAlive(site, board)) return role ? placeGone(site, board) : nodeGone(site, board);
  if (hasMessage(site, thread, isLive)) return undefined;
  return conflict(role ? CONFLICTS.placeDeleted : CONFLICTS.deleted, { blame: thread.id });
}

/** Replies that the thread has had since go back with it. */
export function reverseThreadMove(site: Site, { node, thread: id, from, to }: NodeMoved): Reversal {
  const own = site.nodes.get(node) as Node;
  const message = threadAround(own).id === id ? own : (site.nodes.get(id ?? node) as Node);
  const thread = threadAround(message);
  if (thread.board === from.parent) return {};
  if (thread.id !== id) return conflict(CONFLICTS.rethreaded, { field: "thread", blame: message.id });
  if (thread.board !== to.parent) return conflict(CONFLICTS.moved, { field: "place", blame: message.id });
  const board = site.nodes.get(from.parent) as Node;
  if (!isAlive(site, board)) return placeGone(site, board);
  const command = { type: "MoveThread", thread: nameOfThreadAround(site, message), board: board.id };
  const facts: FormerOrder = { node, order: from.order };
  return threadGone(site, thread) ?? { step: { command, facts } };
}

/** Deleting the thread again must take nothing along that was not in the trash with it. */
export function reverseThreadRestore(site: Site, event: OfThread): Reversal {
  const restored = new Set(nodesChangedBy(event));
  const live = [...restored].map((id) => site.nodes.get(id) as Node).filter((node) => isAlive(site, node));
  const [first] = live;
  if (!first) return {};
  const thread = threadAround(first);
  if (live.some((message) => threadAround(message).id !== event.thread)) {
    return conflict(CONFLICTS.rethreaded, { field: "thread" });
  }
  if (hasMessage(site, thread, (message) => isLive(message) && !restored.has(message.id))) {
    return conflict(CONFLICTS.answered, {});
  }
  return send("DeleteThread", { thread: nameOfThreadAround(site, first) });
}
