import { entryOf, type Node } from "../tree/node.ts";

/**
 * The key with which a message sorts on a board that its thread has taken it to. It ends in the message's own
 * number, so no sibling has it, and begins with its old key, so going back puts it where it was.
 */
export function travellingOrder({ id, order }: Pick<Node, "id" | "order">): string {
  const mark = `0${entryOf(id).toString(36).padStart(7, "0")}V`;
  return order.endsWith(mark) ? order : order + mark;
}
