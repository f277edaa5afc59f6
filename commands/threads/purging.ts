import type { NodePurged } from "../../domain/events/nodes/node-purged.ts";
import type { Site } from "../../domain/site.ts";
import { hasMessage, isOpener, messagesOf, type Thread, threadAround } from "../../domain/threads/thread.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";

/**
 * The events that purge some nodes. A purged opener keeps its subject and marks while its thread has other
 * messages, and is purged a second time, wholly, with the last of them or with its board.
 */
export function purgesOf(site: Site, leavesFirst: readonly Node[]): NodePurged[] {
  const purged = new Set(leavesFirst.map(({ id }) => id));
  const goesOn = (thread: Thread): boolean =>
    hasMessage(site, thread, ({ id, status }) => status !== "purged" && !purged.has(id));
  const remains = (id: string): Node[] => {
    const node = site.nodes.get(id);
    return node?.status === "purged" && node.content ? [node] : [];
  };

  const threads = new Map(
    leavesFirst
      .filter(isInConversation)
      .map(threadAround)
      .map((one) => [`${one.board} ${one.id}`, one]),
  );
  const ended = [...threads.values()].filter((thread) => !goesOn(thread));
  const emptied = leavesFirst.filter(({ id }) => site.extents.get(id));
  const left = [
    ...ended.flatMap((thread) => messagesOf(site, thread)),
    ...emptied.flatMap(({ id }) => [...site.nodes.postsIn(id)]),
  ];
  const ending = new Set(left.flatMap(({ id, status }) => (status === "purged" ? id : [])));

  return [...[...ending].flatMap(remains), ...leavesFirst].map((node) => ({
    type: "NodePurged",
    node: node.id,
    name: node.name,
    parent: node.parent ?? "",
    ...(node.status !== "purged" && isOpener(node) && goesOn(threadAround(node)) && { keepsThread: true }),
  }));
}
