import type { Node } from "../../tree/node.ts";
import { isAlive } from "../../tree/walk.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn } from "../../undo/reversal.ts";
import { reverseThreadRestore } from "../../undo/reverse-thread.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { type OfThread, THREAD_FIELDS } from "../threads/whole-thread.ts";
import { edit } from "./edit.ts";
import { PLACED_FIELDS, type Placed } from "./node-deleted.ts";

export const nodeRestored: NodeEventDescriptor<Placed<"NodeRestored"> & OfThread> = {
  type: "NodeRestored",
  about: "node",
  description: "A node, with all under it, came back from the trash.",
  fields: { ...PLACED_FIELDS, ...THREAD_FIELDS },
  access: ["widens"],
  content: none,
  concerns: ({ parent }) => [{ node: parent }],
  evolveNode: edit((node) => ({
    status: "live",
    ...(node.leftIn && { leftIn: undefined }),
    ...(node.undone && { undone: undefined }),
    ...(node.deletedWith && { deletedWith: undefined }),
  })),

  afterEvolve: (site, { id }) => site.removals.delete(id),
  sentence: async ({ parent, thread }, telling) =>
    `Restored ${thread ? await telling.thread(thread) : telling.node} to ${await telling.place(parent)}`,
  diff: none,

  decides: ({ node }) => [fieldOfNode(node, "status", CONFLICTS.restored)],
  reverse(event, { site }) {
    if (event.thread) return reverseThreadRestore(site, event);
    const node = site.nodes.get(event.node) as Node;
    return isAlive(site, node) ? commandOn(node, "DeleteNode") : {};
  },
  endangers: ({ thread }) => [
    { type: "links" },
    { type: "work-within" },
    thread ? { type: "replies", thread } : { type: "answers" },
  ],
};
