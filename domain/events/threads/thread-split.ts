import { isLive, messagesOf, openerOf, threadAround } from "../../threads/thread.ts";
import type { ContentRef, Node, NodeId } from "../../tree/node.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { conflict, type Reversal, type Undoing } from "../../undo/reversal.ts";
import { threadGone } from "../../undo/reverse-thread.ts";
import type { NodeEventDescriptor } from "../descriptor.ts";
import { HIDDEN } from "../field-schemas.ts";
import type { Changed } from "../nodes/edit.ts";
import { RETHREADED_FIELDS, type Rethreaded, rethreading } from "./rethreading.ts";
import { nodesChangedBy } from "./whole-thread.ts";

export interface ThreadSplit extends Rethreaded<"ThreadSplit"> {
  /** Of the new thread's opener. The `ContentSet` that follows in the change sets it. */
  readonly subject?: Changed<ContentRef | null>;
}

/** What the reversal of a split gives back to the message that began the new thread. */
export interface MergeFacts {
  readonly replyTo?: NodeId;
  readonly subject?: ThreadSplit["subject"];
}

export const threadSplit: NodeEventDescriptor<ThreadSplit> = {
  ...rethreading(),
  type: "ThreadSplit",
  description: "Messages left their thread and became one of their own.",
  fields: { ...RETHREADED_FIELDS, subject: HIDDEN },

  async sentence(event, { thread, place }) {
    const { from, to, subject } = event;
    const count = nodesChangedBy(event).length;
    const messages = count === 1 ? "a message" : `${count} messages`;
    return `Split ${messages} off ${await thread(from.thread)}, as ${await thread(to.thread, subject?.to?.id)} in ${await place(to.parent)}`;
  },
  reverse,
};

/** Replies that the new thread has had since go back with it. */
function reverse({ node, from, to, replyTo, subject }: ThreadSplit, { site }: Undoing): Reversal {
  const thread = threadAround(site.nodes.get(to.thread) as Node);
  const into = { id: from.thread, board: from.parent };
  if (thread.id === into.id) return {};
  if (thread.id !== to.thread) return conflict(CONFLICTS.rethreaded, { field: "thread", blame: node });
  if (thread.board !== to.parent) return conflict(CONFLICTS.moved, { blame: node });
  const left = messagesOf(site, into).find(isLive);
  if (!left) return conflict(CONFLICTS.threadLeft, { blame: into.id });
  const command = { type: "MergeThreads", thread: thread.id, into: (openerOf(site, into) ?? left).id };
  const facts: MergeFacts = { replyTo, subject };
  return threadGone(site, thread) ?? threadGone(site, into, "place") ?? { step: { command, facts } };
}
