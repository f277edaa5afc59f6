import { countMessages } from "../../people/former-members.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { fieldOfNode } from "../../undo/decided-field.ts";
import { irreversible } from "../../undo/reversal.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { edit } from "./edit.ts";
import { PLACED_FIELDS, type Placed } from "./node-deleted.ts";

export const nodePurged: NodeEventDescriptor<Placed<"NodePurged">> = {
  type: "NodePurged",
  about: "node",
  description: "A node was ended for good. Each node of a subtree has its own event.",
  fields: PLACED_FIELDS,
  access: [],
  content: none,
  concerns: none,
  // Its place and token stay: they decide who may read its history.
  evolveNode: edit(() => ({ status: "purged", properties: {}, content: undefined, lock: undefined })),
  afterEvolve(site, { writtenBy }) {
    if (writtenBy) countMessages(site, writtenBy, -1);
  },

  sentence: (_, { node: it }) => `Purged ${it}`,
  diff: none,

  decides: ({ node }) => [fieldOfNode(node, "status", CONFLICTS.replaced)],
  reverse: () => irreversible("A purge cannot be undone: its content is erased."),
};
