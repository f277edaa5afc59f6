import type { Authorship } from "../change.ts";
import type { NodeCreated, NodeEvent } from "../events.ts";
import { patched } from "../json.ts";
import type { Node } from "./node.ts";

/** The one fold for a node. The writer's state and every view of nodes go through it. */
export function evolveNode(node: Node | undefined, event: NodeEvent, by: Authorship): Node {
  if (event.type === "NodeCreated") return created(event, by);
  if (!node) throw new Error(`${event.type} names the node ${event.node}, which was never created.`);
  // A lock guards a node and does not change it, so the version that an editor holds stays good.
  if (event.type === "NodeLocked") return { ...node, lock: event.lock };
  if (event.type === "NodeUnlocked") return { ...node, lock: undefined };

  const next = { ...node, version: node.version + 1, updatedAt: by.at, updatedBy: by.actor };
  if (next.leftIn && (event.type === "NodeMoved" || event.type === "NodeRestored")) next.leftIn = undefined;
  return Object.assign(next, edited(node, event));
}

function created(event: NodeCreated, { at, actor }: Authorship): Node {
  const node: { -readonly [Field in keyof Node]: Node[Field] } = {
    id: event.node,
    kind: event.kind,
    name: event.name,
    parent: event.parent,
    order: event.order,
    status: "live",
    properties: event.properties,
    version: 1,
    createdAt: at,
    createdBy: actor,
    updatedAt: at,
    updatedBy: actor,
  };
  // Set one by one: an absent field costs no memory, and a site holds millions of nodes.
  if (event.levels) node.levels = event.levels;
  if (event.content) node.content = event.content;
  if (event.naming) node.naming = event.naming;
  if (event.target) node.target = event.target;
  if (event.copyOf) node.copyOf = event.copyOf;
  if (event.token) node.token = event.token;
  if (event.private) node.private = true;
  if (event.writtenBy) node.writtenBy = event.writtenBy;
  if (event.origin) node.origin = event.origin;
  return node;
}

function edited(node: Node, event: NodeEvent): Partial<Node> {
  switch (event.type) {
    case "NodeRenamed":
      return { name: event.to };
    case "PropertiesSet": {
      const properties = patched(node.properties, event.to);
      return event.levels ? { properties, levels: patched(node.levels, event.levels) } : { properties };
    }
    case "ContentSet":
      return { content: patched(node.content, { [event.slot]: event.to }) };
    case "NodeMoved":
      return event.to;
    case "TokenSet":
      return { token: event.to.token ?? undefined, private: event.to.private || undefined };
    case "NodeDeleted":
    case "NodeUnlinked":
      return event.undone ? { status: "deleted", undone: true } : { status: "deleted" };
    case "NodeRestored":
      return node.undone ? { status: "live", undone: undefined } : { status: "live" };
    case "NodePurged":
      // Its place and token stay: they decide who may read its history.
      return { status: "purged", properties: {}, content: undefined, lock: undefined };
    case "NodeCreated":
    case "NodeLocked":
    case "NodeUnlocked":
      return {};
  }
}
