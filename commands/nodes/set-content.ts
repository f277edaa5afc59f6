import { Type } from "typebox";
import { invalid, isRefusal, type Refusal } from "../../domain/refusal.ts";
import { needToEdit } from "../../domain/rights/actions.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import { locate } from "../../domain/tree/locate.ts";
import type { ContentRef } from "../../domain/tree/node.ts";
import { findUpload, infoOf, keepBody, MARKDOWN } from "../checks/body.ts";
import { sha256Of } from "../content.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { findKind, findSubject } from "../find.ts";
import { holdEdit, keepingNothing } from "../moderation/hold.ts";
import type { ContentInfo } from "../ports/vault.ts";
import { commandSchema, onNode } from "../schema.ts";

export interface Facts {
  readonly source: string | ContentInfo;
  /** The node's present body, if the command asks for that very text. */
  readonly unchanged?: ContentRef;
  /** A post that was written in Markdown stays so. */
  readonly isMarkdown?: boolean;
}

export const setContent = defineCommand({
  schema: commandSchema("SetContent", "Gives a node a new body or file. The old one stays in history.", {
    ...onNode,
    body: Type.Optional(Type.String()),
    content: Type.Optional(Type.String({ description: "The id of one of the caller's uploads." })),
  }),

  async prepare(context, { node, body, content }, vault): Promise<Facts | Refusal> {
    if (content !== undefined && body === undefined) {
      const upload = await findUpload(context, vault, content);
      return isRefusal(upload) ? upload : { source: upload };
    }
    if (body === undefined || content !== undefined) {
      return invalid("body", 'Give either "body" or "content".');
    }
    const target = locate(context, node);
    const present = target?.content?.body;
    const info = await infoOf(vault, present);
    return {
      source: body,
      unchanged: info?.sha256 === sha256Of(body) ? present : undefined,
      isMarkdown: target && isInConversation(target) && info?.mediaType === MARKDOWN,
    };
  },

  decide(context, command, { source, unchanged, isMarkdown }): Decision {
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    const kind = needToEdit(context, node) ?? findKind(context, node);
    if (isRefusal(kind)) return kind;

    const from = node.content?.body ?? null;
    if (unchanged && unchanged.id === from?.id) return accept();
    const fault = keepBody(keepingNothing(context), kind, source);
    const held = isRefusal(fault) ? fault : holdEdit(context, node, "body", source);
    if (held) return held;
    const to = keepBody(context, kind, source, { isMarkdown });
    if (isRefusal(to)) return to;
    if (to.id === from?.id) return accept();
    return accept({ type: "ContentSet", node: node.id, slot: "body", from, to });
  },
});
