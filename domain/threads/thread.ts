import type { JsonObject } from "../json.ts";
import type { Kind } from "../kind.ts";
import type { Site } from "../site.ts";
import { isInConversation } from "../tree/capabilities.ts";
import type { Node, NodeId } from "../tree/node.ts";
import type { PostPlace } from "../tree/packing/post-record.ts";
import { byEntry } from "./id-runs.ts";
import { threadOf } from "./thread-of.ts";

/**
 * A thread on one board. The message that began it, its *opener*, gives it its id and holds its subject, pin and
 * closed mark, even in the trash or purged. A reply that was moved away by itself is a thread of the same id there.
 */
export interface Thread {
  readonly id: NodeId;
  readonly board: NodeId;
}

export function threadAround(message: Node): Thread {
  return { id: threadOf(message), board: message.parent as NodeId };
}

export function isSameThread(a: Thread, b: Thread): boolean {
  return a.id === b.id && a.board === b.board;
}

export function isOpener(node: Node): boolean {
  return isInConversation(node) && threadOf(node) === node.id;
}

/** Nothing if the opener is on another board, or has been merged into another thread. */
export function openerOf(site: Site, thread: Thread): Node | undefined {
  const opener = site.nodes.get(thread.id);
  return opener && isOpener(opener) && opener.parent === thread.board ? opener : undefined;
}

/** Oldest first, with those in the trash, and the opener even if it was purged. */
export function messagesOf(site: Site, thread: Thread): PostPlace[] {
  const all = [...site.nodes.postsOfThread(thread.id)];
  return all.filter(({ parent }) => parent === thread.board).sort((a, b) => byEntry(a.id, b.id));
}

/** It stops at the first that passes, so it is quick on a long thread. */
export function hasMessage(site: Site, thread: Thread, test: (message: PostPlace) => boolean): boolean {
  // Nearly always the first message settles it, and then the others need not be looked for.
  const first = site.nodes.get(thread.id);
  if (
    first &&
    isOpener(first) &&
    first.parent === thread.board &&
    test({ ...first, parent: thread.board, thread: first.id })
  )
    return true;
  for (const message of site.nodes.postsOfThread(thread.id)) {
    if (message.parent === thread.board && test(message)) return true;
  }
  return false;
}

export function isLive({ status }: Pick<Node, "status">): boolean {
  return status === "live";
}

/** Whether a message is gone, but the thread that it began goes on. */
export function isOutlivedByThread(site: Site, node: Node): boolean {
  return isOpener(node) && !isLive(node) && hasMessage(site, threadAround(node), isLive);
}

/** Whether properties are the thread's own, as the pin and the closed mark are, rather than its opener's. */
export function marksThread(node: Node, kind: Kind | undefined, properties: JsonObject): boolean {
  return isOpener(node) && Object.keys(properties).every((name) => kind?.housekeeping?.includes(name));
}

/** The messages that went to the trash in one deletion of their thread. `top` is the one that the trash lists for them all. */
export function deletedWith(site: Site, top: Node): NodeId[] {
  if (top.deletedWith !== top.id) return [];
  const ids = messagesOf(site, threadAround(top)).map(({ id }) => id);
  return ids.filter((id) => site.nodes.get(id)?.deletedWith === top.id);
}

/** The id by which a command names the thread that a message is in. */
export function nameOfThreadAround(site: Site, message: Node): NodeId {
  return (openerOf(site, threadAround(message)) ?? message).id;
}
