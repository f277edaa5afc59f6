import type { Context } from "../../commands/decision.ts";
import { isNodeEvent, type SiteEvent } from "../../domain/events.ts";
import { type Refusal, refuse } from "../../domain/refusal.ts";
import { type AccessContext, holds } from "../../domain/rights/access.ts";
import { threadOf } from "../../domain/threads/thread-of.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";

/** These rules are on events, so that they hold for every command, a revert or an undo too. */
export function checkMessageEvent(context: Context, event: SiteEvent): Refusal | undefined {
  if (!isNodeEvent(event) || (event.type !== "TokenSet" && event.type !== "ContentSet")) return undefined;
  const message = context.site.nodes.get(event.node);
  if (message?.kind !== "message") return undefined;
  if (event.type === "ContentSet") {
    return isClosedTo(context, threadOf(message), message)
      ? refuse("thread-closed", "A host has closed this thread, so its messages cannot be edited.")
      : undefined;
  }
  // A thread's count and last post are the same for all its readers, so a hidden message would show in them.
  return event.to.private
    ? refuse("not-private", "A single message cannot be private. Move it to a private board instead.")
    : undefined;
}

/** Whether a closed thread keeps the caller from writing at `place`. It does not stop a host. */
export function isClosedTo(asker: AccessContext, thread: NodeId, place: Node): boolean {
  return asker.site.nodes.get(thread)?.properties.closed === true && !holds(asker, "host", place);
}
