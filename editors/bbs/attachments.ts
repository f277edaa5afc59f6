import { buffer } from "node:stream/consumers";
import { Type } from "typebox";
import { findUpload } from "../../commands/checks/body.ts";
import { refOf } from "../../commands/content.ts";
import type { Context, Decision, NewContent, PrepareContext } from "../../commands/decision.ts";
import { accept, defineCommand } from "../../commands/decision.ts";
import { findSubject } from "../../commands/find.ts";
import type { ContentInfo, Vault } from "../../commands/ports/vault.ts";
import { commandSchema, onNode } from "../../commands/schema.ts";
import { pictureTypeOf, withoutMetadata } from "../../commands/uploads/pictures.ts";
import { checkRoom } from "../../commands/uploads/reservation.ts";
import type { Limits } from "../../domain/limits.ts";
import { pastLimit } from "../../domain/limits.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { invalid, isRefusal } from "../../domain/refusal.ts";
import { needToEdit } from "../../domain/rights/actions.ts";
import { holdsAnywhere } from "../../domain/rights/granting.ts";
import type { Contents } from "../../domain/tree/node.ts";

/** An upload that can be attached as it is, or a picture that is to take its place. */
export type Attachment = ContentInfo | NewContent;

export const Uploads = Type.Optional(
  Type.Array(Type.String(), {
    maxItems: 1000,
    description: "The ids of the caller's uploads. Pictures lose their metadata.",
  }),
);

export function isAttachmentSlot(slot: string): boolean {
  return slot.startsWith("attachment-");
}

export async function prepareAttachments(
  context: PrepareContext,
  vault: Vault,
  ids: readonly string[],
): Promise<Attachment[] | Refusal> {
  const { limits, caller } = context;
  if (ids.length > limits.attachmentsPerPost) return tooMany(limits);
  const attachments: Attachment[] = [];
  for (const id of new Set(ids)) {
    const upload = await findUpload(context, vault, id);
    const attachment = isRefusal(upload) ? upload : await cleaned(vault, upload);
    if (isRefusal(attachment)) return attachment;
    attachments.push(attachment);
  }
  const copied = attachments.reduce((sum, one) => sum + ("data" in one ? one.data.length : 0), 0);
  if (copied === 0 || holdsAnywhere(context, "sysop")) return attachments;
  return (await checkRoom(vault, limits, caller.account, copied)) ?? attachments;
}

async function cleaned(vault: Vault, upload: ContentInfo): Promise<Attachment | Refusal> {
  for await (const head of vault.read(upload.id)) {
    if (!pictureTypeOf(head)) break;
    const bytes = await buffer(vault.read(upload.id));
    const picture = await withoutMetadata(bytes, "attachments");
    if (isRefusal(picture)) return picture;
    return picture.data === bytes ? upload : { ...picture, fileName: upload.fileName, upload: true };
  }
  return upload;
}

/** The slots for attachments that join those which a message has. */
export function keepAttachments(
  context: Context,
  attachments: readonly Attachment[],
  present: Contents = {},
): Contents {
  const last = Math.max(
    0,
    ...Object.keys(present)
      .filter(isAttachmentSlot)
      .map((slot) => Number(slot.split("-")[1])),
  );
  return Object.fromEntries(
    attachments.map((one, index) => [
      `attachment-${last + index + 1}`,
      "data" in one ? context.keep(one) : refOf(one),
    ]),
  );
}

function tooMany(limits: Limits): Refusal {
  return pastLimit(limits, "attachmentsPerPost", "The post has too many attachments");
}

export const setAttachments = defineCommand({
  schema: commandSchema("SetAttachments", "Adds files to a message, or takes some off it.", {
    ...onNode,
    add: Uploads,
    remove: Type.Optional(
      Type.Array(Type.String(), { maxItems: 1000, description: "Slots, such as attachment-1." }),
    ),
  }),
  prepare: (context, { add = [] }, vault) => prepareAttachments(context, vault, add),
  decide(context, command, attachments): Decision {
    const message = findSubject(context, command);
    if (isRefusal(message)) return message;
    if (message.kind !== "message") return invalid("node", "Only a message has attachments.");
    const denial = needToEdit(context, message);
    if (denial) return denial;

    const present = Object.entries(message.content ?? {}).filter(([slot]) => isAttachmentSlot(slot));
    const removed = present.filter(([slot]) => command.remove?.includes(slot));
    const count = present.length - removed.length + attachments.length;
    if (attachments.length > 0 && count > context.limits.attachmentsPerPost) return tooMany(context.limits);
    const added = Object.entries(keepAttachments(context, attachments, message.content));
    const set = { type: "ContentSet", node: message.id } as const;
    return accept(
      ...removed.map(([slot, from]) => ({ ...set, slot, from, to: null })),
      ...added.map(([slot, to]) => ({ ...set, slot, from: null, to })),
    );
  },
});
