import { leaveTrashBehind } from "../../rights/guards.ts";
import { extendParents } from "../../tree/indexes.ts";
import type { Node, NodeId } from "../../tree/node.ts";
import { isAlive } from "../../tree/walk.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { type DecidedField, decidedSince, fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn, placeGone, type Reversal, type Undoing, whileAlive } from "../../undo/reversal.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { diffMembers } from "../diff.ts";
import { ID, objectOf, TEXT } from "../field-schemas.ts";
import { type Changed, changedFields, edit, type OnNode } from "./edit.ts";

export interface Place {
  readonly parent: NodeId;
  readonly order: string;
}

export interface NodeMoved extends OnNode<"NodeMoved">, Changed<Place> {}

export const nodeMoved: NodeEventDescriptor<NodeMoved> = {
  type: "NodeMoved",
  about: "node",
  description: "A node, with all under it, was moved or reordered.",
  fields: changedFields(objectOf({ parent: ID, order: TEXT })),
  access: ["widens", "narrows", "changes-guards"],
  content: none,
  concerns: ({ node, from, to }) => [{ node, deep: true }, { node: from.parent }, { node: to.parent }],
  beforeEvolve: (site, old, { to }) => leaveTrashBehind(site, old, to.parent),
  evolveNode: edit((node, { to }) => (node.leftIn ? { ...to, leftIn: undefined } : to)),
  afterEvolve: extendParents,

  async sentence({ from, to }, { node: it, place, shown }) {
    if (from.parent === to.parent) return `Reordered ${it} in ${await place(to.parent)}`;
    return `Moved ${it} from ${await place(shown.from ? from.parent : null)} to ${await place(to.parent)}`;
  },
  diff: (_, { from, to }) => diffMembers(from, to),

  decides: (event) => [placeOf(event)],
  reverse: whileAlive(reverse),
  endangers: ({ from, to }) => (from.parent === to.parent ? [] : [{ type: "answers", onlyBeside: true }]),
};

/** Putting a node back can give it another key among its siblings, so only history tells of a later reordering. */
function placeOf({ node }: NodeMoved): DecidedField {
  return { ...fieldOfNode(node, "place", CONFLICTS.moved), onlyHistoryTells: true };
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
