import { CONFLICTS } from "../../undo/conflicts.ts";
import { type DecidedField, fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn, restoreIfUnchanged, whileAlive } from "../../undo/reversal.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { TEXT } from "../field-schemas.ts";
import { type Changed, changedFields, edit, type OnNode } from "./edit.ts";

export interface NodeRenamed extends OnNode<"NodeRenamed">, Changed<string> {}

export const nodeRenamed: NodeEventDescriptor<NodeRenamed> = {
  type: "NodeRenamed",
  about: "node",
  description: "A node got another name.",
  fields: changedFields(TEXT),
  access: [],
  content: none,
  concerns: ({ node }) => [{ node }],
  evolveNode: edit((_, { to }) => ({ name: to })),

  sentence: ({ from, to }) => `Renamed ${from} to ${to}`,
  diff: (_, { from = null, to = null }) => [{ field: "name", from, to }],

  decides: (event) => [nameOf(event)],
  reverse: whileAlive((event, node) =>
    restoreIfUnchanged(nameOf(event), node.name, event, commandOn(node, "RenameNode", { name: event.from })),
  ),
};

function nameOf({ node }: NodeRenamed): DecidedField {
  return fieldOfNode(node, "name", CONFLICTS.renamed);
}
