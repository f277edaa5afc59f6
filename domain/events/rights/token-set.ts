import type { TokenId } from "../../accounts.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { type DecidedField, fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn, restoreIfUnchanged, whileAlive } from "../../undo/reversal.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { diffMembers } from "../diff.ts";
import { BOOLEAN, INTEGER, nullable, objectOf } from "../field-schemas.ts";
import { type Changed, changedFields, edit, type OnNode } from "../nodes/edit.ts";

export interface Protection {
  readonly token: TokenId | null;
  readonly private: boolean;
}

export interface TokenSet extends OnNode<"TokenSet">, Changed<Protection> {}

export const tokenSet: NodeEventDescriptor<TokenSet> = {
  type: "TokenSet",
  about: "node",
  description: "A node's token or private mark changed.",
  fields: changedFields(objectOf({ token: nullable(INTEGER), private: BOOLEAN })),
  access: ["widens", "narrows", "changes-guards", "may-end-administrator"],
  content: none,
  // A lock must never keep a manager from shutting somebody out.
  concerns: none,
  evolveNode: edit((_, { to }) => ({ token: to.token ?? undefined, private: to.private || undefined })),

  sentence({ from, to }, { node: it }) {
    if (from.private !== to.private) return `Made ${it} ${to.private ? "private" : "open"}`;
    return to.token ? `Put token ${to.token} on ${it}` : `Took the token off ${it}`;
  },
  // Attaching a token is only the means by which something is delegated.
  isIncidental: ({ from, to }) => from.private === to.private,
  diff: (_, { from, to }) => diffMembers(from, to),

  decides: (event) => [protectionOf(event)],
  reverse: whileAlive((event, node) => {
    const now = { token: node.token, private: node.private ?? false };
    return restoreIfUnchanged(protectionOf(event), now, event, commandOn(node, "SetToken", event.from));
  }),
  endangers: ({ from, to: { token } }) =>
    token === null || token === from.token ? [] : [{ type: "grants", token }],
};

function protectionOf({ node }: TokenSet): DecidedField {
  return fieldOfNode(node, "token", CONFLICTS.protection);
}
