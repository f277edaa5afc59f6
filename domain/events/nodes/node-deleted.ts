import type { Node, NodeId } from "../../tree/node.ts";
import { isAlive } from "../../tree/walk.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn, nodeGone, placeGone, type Reversal, type Undoing } from "../../undo/reversal.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { BOOLEAN, ID, optional, TEXT } from "../field-schemas.ts";
import { edit, type OnNode } from "./edit.ts";

/** An event that takes a node to the trash or out of it says what the node was called, and where. */
export interface Placed<Type extends string> extends OnNode<Type> {
  readonly name: string;
  readonly parent: NodeId;
}

export const PLACED_FIELDS = { node: ID, name: TEXT, parent: ID };

export interface Trashed<Type extends string> extends Placed<Type> {
  /** The node went to the trash because its creation was undone. */
  readonly undone?: true;
}

export const nodeDeleted = trashing(
  "NodeDeleted",
  "Deleted",
  "A node, with all under it, went to the trash.",
);
export const nodeUnlinked = trashing("NodeUnlinked", "Unlinked", "A link went to the trash.");

function trashing<Type extends string>(
  type: Type,
  verb: string,
  description: string,
): NodeEventDescriptor<Trashed<Type>> {
  return {
    type,
    about: "node",
    description,
    fields: { ...PLACED_FIELDS, undone: optional({ ...BOOLEAN, description: "Its creation was undone." }) },
    access: ["narrows"],
    content: none,
    concerns: ({ node, parent }) => [{ node, deep: true }, { node: parent }],
    evolveNode: edit((_, { undone }) => (undone ? { status: "deleted", undone } : { status: "deleted" })),

    sentence: async ({ parent }, { node: it, place }) => `${verb} ${it} from ${await place(parent)}`,
    diff: none,

    decides: ({ node }) => [
      { ...fieldOfNode(node, "status", CONFLICTS.deletedAgain), onlyHistoryTells: true },
    ],
    reverse,
  };
}

function reverse(event: Placed<string>, { site }: Undoing): Reversal {
  const node = site.nodes.get(event.node) as Node;
  if (node.status === "live") return {};
  if (node.status === "purged") return nodeGone(site, node);
  const parent = site.nodes.get(event.parent) as Node;
  if (!isAlive(site, parent)) return placeGone(site, parent);
  return commandOn(node, "RestoreNode", { parent: event.parent, name: event.name });
}
