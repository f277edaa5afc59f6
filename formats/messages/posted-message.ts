import type { Node } from "../../domain/tree/node.ts";
import type { Reading } from "../../projections/reading/reading.ts";

/** An import posts each message again, so the formats treat as a message whatever that command makes. */
export function isPostedMessage({ kinds }: Reading, node: Node): boolean {
  return kinds.get(node.kind)?.madeBy === "PostMessage";
}
