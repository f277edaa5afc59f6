import type { Authorship } from "../../change.ts";
import type { JsonObject } from "../../json.ts";
import type { Node, NodeId } from "../../tree/node.ts";
import { ID, type OptionalField, optional } from "../field-schemas.ts";

// What the events that change an existing node have in common.

export interface OnNode<Type extends string> {
  readonly type: Type;
  readonly node: NodeId;
}

export interface Changed<Value> {
  readonly from: Value;
  readonly to: Value;
}

/** `from` is optional in the feed, as only a sysop is shown old values. */
export function changedFields(value: JsonObject): { node: JsonObject; from: OptionalField; to: JsonObject } {
  return { node: ID, from: optional(value), to: value };
}

export function existing(node: Node | undefined, event: OnNode<string>): Node {
  if (!node) throw new Error(`${event.type} names the node ${event.node}, which was never created.`);
  return node;
}

/** An `evolveNode` that sets some fields, and makes the result the node's next version. */
export function edit<Event extends OnNode<string>>(
  changes: (node: Node, event: Event, by: Authorship) => Partial<Node>,
): (old: Node | undefined, event: Event, by: Authorship) => Node {
  return (old, event, by) => {
    const node = existing(old, event);
    const next = { ...node, version: node.version + 1, updatedAt: by.at, updatedBy: by.actor };
    return Object.assign(next, changes(node, event, by));
  };
}
