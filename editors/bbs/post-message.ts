import { Type } from "typebox";
import { keepBody, keepSubject } from "../../commands/checks/body.ts";
import { checkMentions, checkPostingRate } from "../../commands/checks/posting.ts";
import {
  type Context,
  type Decision,
  defineCommand,
  made,
  type Properties,
} from "../../commands/decision.ts";
import { findKind, findNode, findOpened } from "../../commands/find.ts";
import { hold, keepingNothing, screenWords } from "../../commands/moderation/hold.ts";
import { newNode } from "../../commands/nodes/create-node.ts";
import { commandSchema, NodeName } from "../../commands/schema.ts";
import type { NodeCreated } from "../../domain/events/nodes/node-created.ts";
import { invalid, isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import { threadOf } from "../../domain/threads/thread-of.ts";
import { asNodeId, type Node } from "../../domain/tree/node.ts";
import type { Attachment } from "./attachments.ts";
import { keepAttachments, prepareAttachments, Uploads } from "./attachments.ts";
import { isClosedTo } from "./check-event.ts";

export const postMessage = defineCommand({
  schema: commandSchema("PostMessage", "Posts a message on a board. Its subject and body go in the vault.", {
    board: NodeName,
    subject: Type.String(),
    body: Type.String(),
    replyTo: Type.Optional(NodeName),
    format: Type.Optional(Type.Enum(["text", "markdown"], { description: "text by default." })),
    attachments: Uploads,
  }),
  prepare: (context, { attachments }, vault) =>
    attachments?.length ? prepareAttachments(context, vault, attachments) : undefined,

  decide(context, command, attachments: Attachment[] | undefined): Decision {
    const board = findOpened(context, command.board);
    if (isRefusal(board)) return board;
    const denial = need(context, "user", board, "Posting here");
    if (denial) return denial;
    if (board.properties.readOnly === true && !holds(context, "host", board)) {
      return refuse("read-only", "This board is for announcements: only hosts may post here.");
    }
    const verdict =
      checkPostingRate(context, board) ??
      checkMentions(context, board, command.body) ??
      screenWords(context, board, `${command.subject}\n${command.body}`);
    if (isRefusal(verdict)) return verdict;
    const event = newMessage(verdict === "passes" ? context : keepingNothing(context), board, command);
    if (isRefusal(event)) return event;
    const files = attachments && keepAttachments(context, attachments);
    if (verdict === "passes")
      return made(event.node, [
        Object.assign(event, {
          content: files ? { ...event.content, ...files } : event.content,
          post: true as const,
        }),
      ]);

    const uploads = Object.values(files ?? {});
    const { subject, body, format } = command;
    const held = {
      type: command.type,
      board: board.id,
      subject,
      body,
      format,
      replyTo: event.properties.replyTo,
      attachments: uploads.map(({ id }) => id),
    };
    // A reply waits at the message that it answers, so that it goes wherever its thread goes.
    const place = context.site.nodes.get(asNodeId(held.replyTo) ?? "") ?? board;
    return hold(context, { title: subject, command: held, place, uploads });
  },
});

interface NewMessage {
  readonly subject: string;
  readonly body: string;
  readonly replyTo?: string;
  readonly format?: "text" | "markdown";
}

export function newMessage(context: Context, board: Node, wanted: NewMessage): NodeCreated | Refusal {
  const kind = findKind(context, { kind: "message" });
  if (isRefusal(kind)) return kind;
  const properties = wanted.replyTo === undefined ? {} : asReply(context, board, wanted.replyTo);
  if (isRefusal(properties)) return properties;
  const event = newNode(context, { parent: board, kind, name: "", properties });
  if (isRefusal(event)) return event;
  const subject = keepSubject(context, wanted.subject);
  if (isRefusal(subject)) return subject;
  const body = keepBody(context, kind, wanted.body, { isMarkdown: wanted.format === "markdown" });
  return isRefusal(body) ? body : Object.assign(event, { content: { subject, body } });
}

function asReply(context: Context, board: Node, replyTo: string): Properties | Refusal {
  const original = findNode(context, replyTo);
  if (isRefusal(original)) return original;
  if (original.kind !== "message" || original.parent !== board.id) {
    return invalid("replyTo", '"replyTo" must name a message on the same board.');
  }
  const thread = threadOf(original);
  if (isClosedTo(context, thread, board)) {
    return refuse("thread-closed", "A host has closed this thread. Start a new one instead.");
  }
  return { replyTo: original.id, thread };
}
