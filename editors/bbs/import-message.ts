import { Type } from "typebox";
import { findUpload } from "../../commands/checks/body.ts";
import { refOf } from "../../commands/content.ts";
import { type Decision, defineCommand, made } from "../../commands/decision.ts";
import { findOpened } from "../../commands/find.ts";
import { findOrAddWriter, originHasher } from "../../commands/former-members/imported-authors.ts";
import { Aliases } from "../../commands/nodes/aliases.ts";
import { commandSchema, ImportedDetail, NodeName } from "../../commands/schema.ts";
import { invalid, isRefusal, type Refusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import type { ContentRef, Contents } from "../../domain/tree/node.ts";
import { newMessage } from "./post-message.ts";

/** The version of the JSON in the slot `author`. */
const AUTHOR_FORMAT = 1;

interface Facts {
  readonly attachments: Contents;
  readonly origin?: string;
}

export const importMessage = defineCommand({
  schema: commandSchema(
    "ImportMessage",
    "Adds a message that was written elsewhere, by a former member. All but its date goes in the vault.",
    {
      board: NodeName,
      subject: Type.String(),
      body: Type.String(),
      replyTo: Type.Optional(NodeName),
      format: Type.Optional(Type.Enum(["text", "markdown"], { description: "text by default." })),
      aliases: Aliases,
      date: Type.Optional(Type.String({ format: "date-time", description: "When it was written." })),
      author: Type.String({ maxLength: 1000, description: "The name that readers see." }),
      address: ImportedDetail(
        "The author's address. Readers never see it. It tells one former member from another.",
      ),
      messageId: ImportedDetail("Its id where it came from, by which an import knows it again."),
      digest: ImportedDetail(
        "A mark of its text as it came, which tells it from another message with the same id.",
      ),
      attachments: Type.Optional(
        Type.Array(Type.String(), { maxItems: 1000, description: "The ids of the caller's uploads." }),
      ),
    },
  ),

  async prepare(setting, { attachments = [], messageId }, vault): Promise<Facts | Refusal> {
    const slots: Record<string, ContentRef> = {};
    for (const [index, id] of attachments.entries()) {
      const upload = await findUpload(setting, vault, id);
      if (isRefusal(upload)) return upload;
      slots[`attachment-${index + 1}`] = refOf(upload);
    }
    return { attachments: slots, origin: messageId && (await originHasher(vault))(messageId) };
  },

  decide(context, command, { attachments, origin }): Decision {
    const board = findOpened(context, command.board);
    if (isRefusal(board)) return board;
    const message =
      need(context, "sysop", board, "Importing messages") ?? newMessage(context, board, command);
    if (isRefusal(message)) return message;
    const written = command.date === undefined ? undefined : new Date(command.date);
    if (written && Number.isNaN(written.getTime())) return invalid("date", '"date" is not a time.');

    const { author: name, address, messageId, digest, aliases } = command;
    const details = JSON.stringify({ v: AUTHOR_FORMAT, name, address, messageId, digest });
    const author = context.keep({ data: details, mediaType: "application/json" });
    const { writer: writtenBy, events } = findOrAddWriter(context, { name, address, messageId });
    // The event is new, so it is ours to finish. Copying it took a tenth of the time that deciding does.
    if (written) Object.assign(message.properties, { date: written.toISOString() });
    Object.assign(message.content as Contents, { author }, attachments);
    return made(message.node, [
      ...events,
      Object.assign(message, { writtenBy, origin }, aliases && { aliases }),
    ]);
  },
});
