import { leaveThreadTrashBehind, leaveTrashBehind } from "../../rights/guards.ts";
import { travellingOrder } from "../../threads/order.ts";
import { extendParents } from "../../tree/indexes.ts";
import type { Node, NodeId } from "../../tree/node.ts";
import { isAlive } from "../../tree/walk.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { type DecidedField, decidedSince, fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn, placeGone, type Reversal, type Undoing, whileAlive } from "../../undo/reversal.ts";
import { reverseThreadMove } from "../../undo/reverse-thread.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { diffMembers } from "../diff.ts";
import { ID, objectOf, TEXT } from "../field-schemas.ts";
import { type OfThread, othersConcerned, THREAD_FIELDS } from "../threads/whole-thread.ts";
import { type Changed, changedFields, edit, type OnNode } from "./edit.ts";

export interface Place {
  readonly parent: NodeId;
  readonly order: string;
}

export interface NodeMoved extends OnNode<"NodeMoved">, Changed<Place>, OfThread {}

export const nodeMoved: NodeEventDescriptor<NodeMoved> = {
  type: "NodeMoved",
  about: "node",
  description: "A node, with all under it, was moved or reordered.",
  fields: { ...changedFields(objectOf({ parent: ID, order: TEXT })), ...THREAD_FIELDS },
  access: ["widens", "narrows", "changes-guards"],
  content: none,
  concerns: (event) => [
    { node: event.node, deep: true },
    { node: event.from.parent },
    { node: event.to.parent },
    ...othersConcerned(event),
  ],
  beforeEvolve(site, old, event) {
    leaveTrashBehind(site, old, event.to.parent);
    leaveThreadTrashBehind(site, event);
  },
  evolveNode: edit((node, { node: own, to }) => {
    if (node.id !== own) return { parent: to.parent, order: travellingOrder(node) };
    return node.leftIn ? { ...to, leftIn: undefined } : to;
  }),
  afterEvolve: extendParents,

  async sentence({ from, to, thread }, { node: it, place, shown, ...telling }) {
    if (thread) {
      const source = shown.from ? ` from ${await place(from.parent)}` : "";
      return `Moved ${await telling.thread(thread)}${source} to ${await place(to.parent)}`;
    }
    if (from.parent === to.parent) return `Reordered ${it} in ${await place(to.parent)}`;
    return `Moved ${it} from ${await place(shown.from ? from.parent : null)} to ${await place(to.parent)}`;
  },
  diff: (_, { from, to }) => diffMembers(from, to),

  decides: (event) => [placeOf(event)],
  reverse: (event, undoing) =>
    event.thread ? reverseThreadMove(undoing.site, event) : whileAlive(reverse)(event, undoing),
  endangers({ from, to, thread }) {
    if (thread) return [{ type: "replies", thread }];
    return from.parent === to.parent ? [] : [{ type: "answers", onlyBeside: true }];
  },
};

/** Putting a node back can give it another key among its siblings, so only history tells of a later reordering. */
function placeOf({ node, thread }: NodeMoved): DecidedField {
  return { ...fieldOfNode(thread ?? node, "place", CONFLICTS.moved), onlyHistoryTells: true };
}

function reverse(event: NodeMoved, node: Node, { site }: Undoing): Reversal {
  const { from, to } = event;
  if (node.parent === from.parent && node.order === from.order) return {};
  if (node.parent !== to.parent) return { obstacles: [decidedSince(placeOf(event))] };
  const oldParent = site.nodes.get(from.parent) as Node;
  return isAlive(site, oldParent)
    ? commandOn(node, "MoveNode", { parent: from.parent }, { order: from.order })
    : placeGone(site, oldParent);
}
