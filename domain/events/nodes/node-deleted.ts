import { isInConversation } from "../../tree/capabilities.ts";
import type { Node, NodeId } from "../../tree/node.ts";
import { isAlive } from "../../tree/walk.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn, nodeGone, placeGone, type Reversal, send, type Undoing } from "../../undo/reversal.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { BOOLEAN, ID, optional, TEXT } from "../field-schemas.ts";
import { type OfThread, othersConcerned, THREAD_FIELDS } from "../threads/whole-thread.ts";
import { edit, type OnNode } from "./edit.ts";

/** An event that takes a node to the trash or out of it says what the node was called, and where. */
export interface Placed<Type extends string> extends OnNode<Type> {
  readonly name: string;
  readonly parent: NodeId;
}

export const PLACED_FIELDS = { node: ID, name: TEXT, parent: ID };

export interface Trashed<Type extends string> extends Placed<Type>, OfThread {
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
    fields: {
      ...PLACED_FIELDS,
      ...THREAD_FIELDS,
      undone: optional({ ...BOOLEAN, description: "Its creation was undone." }),
    },
    access: ["narrows"],
    content: none,
    concerns: (event) => [
      { node: event.node, deep: true },
      { node: event.parent },
      ...othersConcerned(event),
    ],
    evolveNode: edit((_, { node, thread, undone }) => ({
      status: "deleted",
      ...(undone && { undone }),
      ...(thread && { deletedWith: node }),
    })),

    sentence: async ({ parent, thread }, telling) =>
      `${verb} ${thread ? await telling.thread(thread) : telling.node} from ${await telling.place(parent)}`,
    diff: none,

    decides: ({ node }) => [
      { ...fieldOfNode(node, "status", CONFLICTS.deletedAgain), onlyHistoryTells: true },
    ],
    reverse,
  };
}

function reverse(event: Trashed<string>, { site }: Undoing): Reversal {
  const node = site.nodes.get(event.node) as Node;
  if (node.status === "live") return {};
  if (node.status === "purged") return nodeGone(site, node);
  const parent = site.nodes.get(event.parent) as Node;
  if (!isAlive(site, parent)) return placeGone(site, parent);
  if (event.thread && node.deletedWith === node.id) {
    return { step: { command: { type: "RestoreThread", thread: node.id }, facts: { top: node.id } } };
  }
  if (site.removals.get(node.id) && isInConversation(node) && !node.leftIn && node.parent === event.parent)
    return send("RestorePost", { node: node.id });
  return commandOn(node, "RestoreNode", { parent: event.parent, name: event.name });
}
