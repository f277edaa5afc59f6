import { countMessages } from "../../people/former-members.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { fieldOfNode } from "../../undo/decided-field.ts";
import { irreversible } from "../../undo/reversal.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { BOOLEAN, optional } from "../field-schemas.ts";
import { edit } from "./edit.ts";
import { PLACED_FIELDS, type Placed } from "./node-deleted.ts";

export interface NodePurged extends Placed<"NodePurged"> {
  readonly keepsThread?: true;
}

export const nodePurged: NodeEventDescriptor<NodePurged> = {
  type: "NodePurged",
  about: "node",
  description: "A node was ended for good. Each node of a subtree has its own event.",
  fields: {
    ...PLACED_FIELDS,
    keepsThread: optional({
      ...BOOLEAN,
      description:
        "The thread that the message began goes on, with its subject. A second such event ends that too.",
    }),
  },
  access: [],
  content: none,
  concerns: none,
  // Its place and token stay: they decide who may read its history.
  evolveNode: edit(({ properties, content, deletedWith }, { keepsThread }) => ({
    status: "purged",
    properties: keepsThread ? properties : {},
    content: keepsThread && content?.subject ? { subject: content.subject } : undefined,
    lock: undefined,
    ...(deletedWith && { deletedWith: undefined }),
  })),
  beforeEvolve(site, { writtenBy, status }) {
    if (writtenBy && status !== "purged") countMessages(site, writtenBy, -1);
  },

  sentence: (_, { node: it }) => `Purged ${it}`,
  diff: none,

  decides: ({ node }) => [fieldOfNode(node, "status", CONFLICTS.replaced)],
  reverse: () => irreversible("A purge cannot be undone: its content is erased."),
};
