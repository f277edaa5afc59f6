import { withOthers } from "../../domain/events/threads/whole-thread.ts";
import type { NodeEvent } from "../../domain/events.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { needToHandOver } from "../../domain/rights/handing-over.ts";
import { deletedWith, messagesOf } from "../../domain/threads/thread.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import { findHostedThread, ThreadName } from "./find-thread.ts";

export const restoreThread = defineCommand({
  schema: commandSchema(
    "RestoreThread",
    "Brings a deleted thread back. Messages that were deleted one by one stay in the trash. It needs host.",
    { thread: ThreadName },
  ),

  /** A thread can have been deleted more than once, if a message was restored alone in between. An undo names one time. */
  decide(context, command, only: { readonly top: string } | undefined): Decision {
    const { site } = context;
    const thread = findHostedThread(context, command.thread, "Restoring a thread");
    if (isRefusal(thread)) return thread;
    const trashed = messagesOf(site, thread).flatMap(({ id, status }) => (status === "deleted" ? id : []));
    const tops = nodesOf(site, only ? [only.top] : trashed).filter((node) => node.deletedWith === node.id);

    const events: NodeEvent[] = [];
    for (const top of tops) {
      // It was in the trash when its board left a private area, so restoring it takes it out of that area.
      const refusal =
        top.leftIn &&
        (need(context, "host", top, "Restoring a thread") ??
          needToHandOver(context, top, thread.boardNode, "Restoring"));
      if (refusal) return refusal;
      const messages = withOthers(top.id, deletedWith(site, top));
      events.push({ type: "NodeRestored", ...messages, thread: thread.id, name: "", parent: thread.board });
    }
    return accept(...events);
  },
});
