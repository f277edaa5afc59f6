import type { JsonObject } from "../../json.ts";
import { patched } from "../../json.ts";
import { leaveThreadTrashBehind } from "../../rights/guards.ts";
import { travellingOrder } from "../../threads/order.ts";
import { extendParents } from "../../tree/indexes.ts";
import type { NodeId } from "../../tree/node.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { fieldOfNode } from "../../undo/decided-field.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { diffMembers } from "../diff.ts";
import { HIDDEN, ID, objectOf } from "../field-schemas.ts";
import { type Changed, changedFields, edit, type OnNode } from "../nodes/edit.ts";
import { othersConcerned, type WithOthers } from "./whole-thread.ts";

// A split and a merge both put messages into another thread, and each is the other's reversal.

export interface ThreadPlace {
  readonly parent: NodeId;
  readonly thread: NodeId;
}

export interface Rethreaded<Type extends string> extends OnNode<Type>, WithOthers, Changed<ThreadPlace> {
  /** What the message that now begins a thread used to answer, or what the one that no longer does now answers. */
  readonly replyTo?: NodeId;
}

export const RETHREADED_FIELDS = {
  ...changedFields(objectOf({ parent: ID, thread: ID })),
  others: HIDDEN,
  replyTo: HIDDEN,
} as const;

type OwnParts = "type" | "description" | "fields" | "sentence" | "reverse";

export function rethreading<Event extends Rethreaded<string>>(): Omit<NodeEventDescriptor<Event>, OwnParts> {
  return {
    about: "node",
    access: ["widens", "narrows", "changes-guards"],
    content: none,
    concerns: (event) => [
      ...[event.node, event.from.parent, event.to.parent].map((node) => ({ node })),
      ...othersConcerned(event),
    ],
    beforeEvolve: (site, _, event) => leaveThreadTrashBehind(site, event),
    evolveNode: edit((node, { from, to, replyTo }) => {
      const begins = node.id === to.thread;
      const answers: JsonObject = begins
        ? { replyTo: null }
        : node.id === from.thread
          ? { replyTo: replyTo ?? null }
          : {};
      return {
        properties: patched(node.properties, { ...answers, thread: begins ? null : to.thread }),
        ...(to.parent !== node.parent && { parent: to.parent, order: travellingOrder(node) }),
      };
    }),
    afterEvolve: extendParents,

    endangers: ({ to }) => [{ type: "replies", thread: to.thread }],
    diff: (_, { from, to }) => diffMembers(from, to),
    // Whoever puts messages into a thread also chooses its board for them, so an earlier move of it then stands.
    decides: ({ node, from, to }) => [
      { ...fieldOfNode(node, "thread", CONFLICTS.rethreaded), onlyHistoryTells: true },
      ...(from.parent === to.parent
        ? []
        : [{ ...fieldOfNode(to.thread, "place", CONFLICTS.moved), onlyHistoryTells: true as const }]),
    ],
  };
}
