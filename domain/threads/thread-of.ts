import type { Node, NodeId } from "../tree/node.ts";
import { asNodeId } from "../tree/node.ts";

/** A thread has the id of the message that began it. Every other message of it names that id. */
export function threadOf(message: Pick<Node, "id" | "properties">): NodeId {
  return asNodeId(message.properties.thread) ?? message.id;
}
