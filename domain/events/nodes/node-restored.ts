import type { Node } from "../../tree/node.ts";
import { isAlive } from "../../tree/walk.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn } from "../../undo/reversal.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { edit } from "./edit.ts";
import { PLACED_FIELDS, type Placed } from "./node-deleted.ts";

export const nodeRestored: NodeEventDescriptor<Placed<"NodeRestored">> = {
  type: "NodeRestored",
  about: "node",
  description: "A node, with all under it, came back from the trash.",
  fields: PLACED_FIELDS,
  access: ["widens"],
  content: none,
  concerns: ({ parent }) => [{ node: parent }],
  evolveNode: edit((node) => ({
    status: "live",
    ...(node.leftIn && { leftIn: undefined }),
    ...(node.undone && { undone: undefined }),
  })),

  sentence: async ({ parent }, { node: it, place }) => `Restored ${it} to ${await place(parent)}`,
  diff: none,

  decides: ({ node }) => [fieldOfNode(node, "status", CONFLICTS.restored)],
  reverse(event, { site }) {
    const node = site.nodes.get(event.node) as Node;
    return isAlive(site, node) ? commandOn(node, "DeleteNode") : {};
  },
  endangers: () => [{ type: "links" }, { type: "work-within" }, { type: "answers" }],
};
