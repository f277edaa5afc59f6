import { Type } from "typebox";
import { invalid, isRefusal, type Refusal } from "../../domain/refusal.ts";
import { needToEdit } from "../../domain/rights/actions.ts";
import { locate } from "../../domain/tree/locate.ts";
import type { ContentRef } from "../../domain/tree/node.ts";
import { findUpload, holdsBytes, keepBody } from "../checks/body.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { findKind, findSubject } from "../find.ts";
import type { ContentInfo } from "../ports/vault.ts";
import { commandSchema, onNode } from "../schema.ts";

export interface Facts {
  readonly source: string | ContentInfo;
  /** The body that the node has, if that is the one asked for. */
  readonly unchanged?: ContentRef;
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
    const present = locate(context, node)?.content?.body;
    return { source: body, unchanged: (await holdsBytes(vault, present, body)) ? present : undefined };
  },

  decide(context, command, { source, unchanged }): Decision {
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    const kind = needToEdit(context, node) ?? findKind(context, node);
    if (isRefusal(kind)) return kind;

    const from = node.content?.body ?? null;
    const to = unchanged && unchanged.id === from?.id ? unchanged : keepBody(context, kind, source);
    if (isRefusal(to)) return to;
    if (to.id === from?.id) return accept();
    return accept({ type: "ContentSet", node: node.id, slot: "body", from, to });
  },
});
