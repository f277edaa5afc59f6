import type { MergeFacts } from "../../domain/events/threads/thread-split.ts";
import { withOthers } from "../../domain/events/threads/whole-thread.ts";
import type { NodeEvent } from "../../domain/events.ts";
import { isErasedPerson, writerOf } from "../../domain/people/whose-words.ts";
import { invalid, isRefusal } from "../../domain/refusal.ts";
import { isLive, messagesOf } from "../../domain/threads/thread.ts";
import type { Node } from "../../domain/tree/node.ts";
import { accept, type Context, type Decision, defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import { findLiveThread, ThreadName } from "./find-thread.ts";
import { checkThreadRelocation } from "./relocation.ts";

export const mergeThreads = defineCommand({
  schema: commandSchema(
    "MergeThreads",
    "Puts all of a thread into another, whose subject, pin and closed mark stay. It needs host on both boards.",
    { thread: ThreadName, into: ThreadName },
  ),

  decide(context, command, former: MergeFacts | undefined): Decision {
    const thread = findLiveThread(context, command.thread, "Merging threads");
    if (isRefusal(thread)) return thread;
    const into = findLiveThread(context, command.into, "Merging threads", "into");
    if (isRefusal(into)) return into;
    if (into.id === thread.id) return invalid("into", "A thread cannot be merged into itself.");
    const refusal = checkThreadRelocation(context, thread.named, into.boardNode);
    if (refusal) return refusal;

    const messages = messagesOf(context.site, thread);
    const first = messages.find(isLive) as Pick<Node, "id">;
    return accept(
      {
        type: "ThreadsMerged",
        ...withOthers(
          first.id,
          messages.map(({ id }) => id),
        ),
        from: { parent: thread.board, thread: thread.id },
        to: { parent: into.board, thread: into.id },
        replyTo: former?.replyTo ?? into.id,
      },
      ...subjectGivenBack(context, thread.named, former),
    );
  },
});

/** A subject that has been changed, purged or erased since the split stays as it is. */
function subjectGivenBack({ site }: Context, opener: Node, { subject }: MergeFacts = {}): NodeEvent[] {
  const isAsSplit = subject && subject.to?.id === opener.content?.subject?.id && opener.status !== "purged";
  if (!isAsSplit || isErasedPerson(site, writerOf(opener))) return [];
  return [
    {
      type: "ContentSet",
      node: opener.id,
      slot: "subject",
      from: subject.to,
      to: subject.from,
      forThread: true,
    },
  ];
}
