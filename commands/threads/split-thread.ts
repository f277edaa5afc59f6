import { Type } from "typebox";
import type { ThreadSplit } from "../../domain/events/threads/thread-split.ts";
import type { SplitFacts } from "../../domain/events/threads/threads-merged.ts";
import { withOthers } from "../../domain/events/threads/whole-thread.ts";
import { invalid, isRefusal, type Refusal } from "../../domain/refusal.ts";
import { byEntry } from "../../domain/threads/id-runs.ts";
import { hasMessage, isLive, isOpener, isSameThread, threadAround } from "../../domain/threads/thread.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { asNodeId, type Node } from "../../domain/tree/node.ts";
import { keepSubject } from "../checks/body.ts";
import { type Context, type Decision, defineCommand, made } from "../decision.ts";
import { findNode, findOpened } from "../find.ts";
import { commandSchema, NodeName } from "../schema.ts";
import { findHostedThread } from "./find-thread.ts";
import { checkThreadRelocation } from "./relocation.ts";

export const splitThread = defineCommand({
  schema: commandSchema(
    "SplitThread",
    "Makes replies of one thread a thread of their own, which the oldest of them begins. It needs host on both boards.",
    {
      messages: Type.Array(NodeName, { minItems: 1 }),
      subject: Type.String(),
      board: Type.Optional(NodeName),
    },
  ),

  decide(context, command, former: SplitFacts | undefined): Decision {
    const messages = findReplies(context, command.messages);
    if (isRefusal(messages)) return messages;
    const [first] = messages as [Node];
    const thread = findHostedThread(context, first.id, "Splitting a thread");
    if (isRefusal(thread)) return thread;
    const board = command.board === undefined ? thread.boardNode : findOpened(context, command.board);
    if (isRefusal(board)) return board;
    const refusal = checkThreadRelocation(context, first, board);
    if (refusal) return refusal;

    const taken = new Set(messages.map((message) => message.id));
    if (
      !former &&
      !hasMessage(context.site, thread, (message) => isLive(message) && !taken.has(message.id))
    ) {
      return invalid(
        "messages",
        "These are all the messages of their thread. Leave one, or move the thread instead.",
      );
    }

    const id = former?.thread ?? first.id;
    const split: ThreadSplit = {
      type: "ThreadSplit",
      ...withOthers(first.id, former?.messages ?? [...taken]),
      from: { parent: thread.board, thread: thread.id },
      to: { parent: board.id, thread: id },
      replyTo: asNodeId(context.site.nodes.get(id)?.properties.replyTo),
    };
    if (former) return made(id, [split]);

    if (command.subject.trim() === "") return invalid("subject", "Give the new thread a subject.");
    const to = keepSubject(context, command.subject);
    if (isRefusal(to)) return to;
    const subject = { from: first.content?.subject ?? null, to };
    return made(id, [
      { ...split, subject },
      { type: "ContentSet", node: id, slot: "subject", ...subject, forThread: true },
    ]);
  },
});

/** Oldest first. */
function findReplies(context: Context, names: readonly string[]): Node[] | Refusal {
  const replies = new Map<string, Node>();
  for (const name of names) {
    const message = findNode(context, name);
    if (isRefusal(message)) return { ...message, more: { ...message.more, field: "messages" } };
    if (!isInConversation(message)) return invalid("messages", `${message.id} is no message.`);
    const [first = message] = replies.values();
    if (!isSameThread(threadAround(first), threadAround(message))) {
      return invalid(
        "messages",
        `${first.id} and ${message.id} are in different threads. Split one thread at a time.`,
      );
    }
    if (isOpener(message)) {
      return invalid(
        "messages",
        `${message.id} began its thread, and stays with it. Split off the replies instead.`,
      );
    }
    replies.set(message.id, message);
  }
  return [...replies.values()].sort((a, b) => byEntry(a.id, b.id));
}
