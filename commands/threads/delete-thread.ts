import { withOthers } from "../../domain/events/threads/whole-thread.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { isLive, messagesOf } from "../../domain/threads/thread.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import { findThread, ThreadName } from "./find-thread.ts";

export const deleteThread = defineCommand({
  schema: commandSchema("DeleteThread", "Moves a whole thread to the trash. It needs host.", {
    thread: ThreadName,
  }),

  decide(context, command): Decision {
    const thread = findThread(context, command.thread, "Deleting a thread");
    if (isRefusal(thread)) return thread;
    const ids = messagesOf(context.site, thread)
      .filter(isLive)
      .map(({ id }) => id);
    const [first] = ids;
    if (!first) return accept();
    return accept({
      type: "NodeDeleted",
      ...withOthers(first, ids),
      thread: thread.id,
      name: "",
      parent: thread.board,
    });
  },
});
