import { isLive, isSameThread, messagesOf, threadAround } from "../../threads/thread.ts";
import { asNodeId, type Node, type NodeId } from "../../tree/node.ts";
import { isAlive, nodesOf } from "../../tree/walk.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { conflict, nodeGone, placeGone, type Reversal, type Undoing } from "../../undo/reversal.ts";
import type { NodeEventDescriptor } from "../descriptor.ts";
import { RETHREADED_FIELDS, type Rethreaded, rethreading } from "./rethreading.ts";
import { nodesChangedBy } from "./whole-thread.ts";

export type ThreadsMerged = Rethreaded<"ThreadsMerged">;

/** The reversal of a merge knows the thread that was, with its messages in the trash too. */
export interface SplitFacts {
  readonly thread: NodeId;
  readonly messages: readonly NodeId[];
}

export const threadsMerged: NodeEventDescriptor<ThreadsMerged> = {
  ...rethreading(),
  type: "ThreadsMerged",
  description: "All the messages of one thread joined another.",
  fields: RETHREADED_FIELDS,

  sentence: async ({ from, to }, { thread, place }) =>
    `Merged ${await thread(from.thread)} into ${await thread(to.thread)} in ${await place(to.parent)}`,
  reverse,
};

/** Later replies to the merged messages leave with them. */
function reverse(event: ThreadsMerged, { site }: Undoing): Reversal {
  const { node, from, to } = event;
  const merged = nodesOf(site, nodesChangedBy(event));
  // A purge takes a reply out of every thread.
  const kept = merged.filter(
    ({ id, status, content }) => status !== "purged" || content || id === from.thread,
  );
  const isIn = (id: NodeId, board: NodeId) => (message: Node) =>
    isSameThread(threadAround(message), { id, board });
  const live = kept.find(isLive);
  if (kept.every(isIn(from.thread, from.parent))) return {};
  if (!live || !isAlive(site, live)) return nodeGone(site, live ?? (merged[0] as Node));
  if (live.parent !== to.parent) return conflict(CONFLICTS.moved, { blame: node });
  if (!kept.filter(({ status }) => status !== "purged").every(isIn(to.thread, to.parent))) {
    return conflict(CONFLICTS.rethreaded, { field: "thread", blame: node });
  }
  const board = site.nodes.get(from.parent) as Node;
  if (!isAlive(site, board)) return placeGone(site, board);

  const messages = new Set(kept.map(({ id }) => id));
  for (const { id } of messagesOf(site, threadAround(live))) {
    if (messages.has(asNodeId(site.nodes.get(id)?.properties.replyTo) ?? "")) messages.add(id);
  }
  const facts: SplitFacts = { thread: from.thread, messages: [...messages] };
  return {
    step: { command: { type: "SplitThread", messages: [live.id], subject: "", board: board.id }, facts },
  };
}
