import type { LoggedEvent } from "../../../domain/change.ts";
import type { EventOf, NodeEvent } from "../../../domain/events.ts";
import { own, sameJson } from "../../../domain/json.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { isAlive } from "../../../domain/tree/walk.ts";
import { decidedSince } from "../conflicts.ts";
import { propertyField } from "../decided-fields.ts";
import { ofCreation, ofDeletion } from "./existence.ts";
import {
  commandOn,
  irreversible,
  nodeGone,
  placeGone,
  type Reversal,
  restoreIfUnchanged,
  type Undoing,
} from "./outcomes.ts";

export function ofNode(undoing: Undoing, logged: LoggedEvent, event: NodeEvent): Reversal {
  const { site } = undoing;
  const node = site.nodes.get(event.node) as Node;
  const isLive = isAlive(site, node);
  const edit = (reversal: Reversal): Reversal => (isLive ? reversal : nodeGone(site, node));
  switch (event.type) {
    case "NodeCreated":
      return isLive ? ofCreation(undoing, node, event) : {};
    case "NodeRestored":
      return isLive ? commandOn(node, "DeleteNode") : {};
    case "NodeDeleted":
    case "NodeUnlinked":
      return ofDeletion(undoing, node, event);
    case "NodePurged":
      return irreversible("A purge cannot be undone: its content is erased.");
    case "NodeRenamed":
      return edit(
        restoreIfUnchanged("name", node.name, event, commandOn(node, "RenameNode", { name: event.from })),
      );
    case "PropertiesSet":
      return edit(ofProperties(undoing, node, event));
    case "ContentSet": {
      const old = { content: { [event.slot]: event.from } };
      const revert = commandOn(node, "RevertNode", { at: logged.position - 1 }, old);
      return edit(restoreIfUnchanged(event.slot, own(node.content, event.slot), event, revert));
    }
    case "NodeMoved":
      return edit(ofMove(undoing, node, event));
    case "TokenSet": {
      const now = { token: node.token, private: node.private ?? false };
      return edit(restoreIfUnchanged("token", now, event, commandOn(node, "SetToken", event.from)));
    }
    case "NodeLocked":
      return isLive && sameJson(node.lock, event.lock) ? commandOn(node, "UnlockNode") : {};
    // Nobody can take a lock in another's name.
    case "NodeUnlocked":
      return {};
  }
}

/** Each property is taken back or left by itself. */
function ofProperties({ fields, rules }: Undoing, node: Node, event: EventOf<"PropertiesSet">): Reversal {
  const now = (name: string): unknown => own(node.properties, name);
  const names = Object.keys(event.to).filter(
    (name) => fields.has(propertyField(name)) && !sameJson(now(name), event.from[name]),
  );
  const free = names.filter(
    (name) => sameJson(now(name), event.to[name]) && !fields.get(propertyField(name)),
  );
  const properties = Object.fromEntries(free.map((name) => [name, event.from[name]]));
  const obstacles = names
    .filter((name) => !free.includes(name))
    .map((name) => decidedSince(event, propertyField(name), rules.kinds.get(node.kind)));
  return { ...(free.length > 0 && commandOn(node, "SetProperties", { properties })), obstacles };
}

/** Putting a node back can give it another key among its siblings, so only history tells of a later reordering. */
function ofMove({ site }: Undoing, node: Node, event: EventOf<"NodeMoved">): Reversal {
  const { from, to } = event;
  if (node.parent === from.parent && node.order === from.order) return {};
  if (node.parent !== to.parent) return { obstacles: [decidedSince(event, "place")] };
  const oldParent = site.nodes.get(from.parent) as Node;
  return isAlive(site, oldParent)
    ? commandOn(node, "MoveNode", { parent: from.parent }, { order: from.order })
    : placeGone(site, oldParent);
}
