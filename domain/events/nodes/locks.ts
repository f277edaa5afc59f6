import { sameJson } from "../../json.ts";
import type { Lock, Node } from "../../tree/node.ts";
import { isAlive } from "../../tree/walk.ts";
import { CONFLICTS } from "../../undo/conflicts.ts";
import { type DecidedField, fieldOfNode } from "../../undo/decided-field.ts";
import { commandOn } from "../../undo/reversal.ts";
import { type NodeEventDescriptor, none } from "../descriptor.ts";
import { BOOLEAN, ID, objectOf, optional, TEXT } from "../field-schemas.ts";
import { existing, type OnNode } from "./edit.ts";

// A lock guards a node and does not change it, so the version that an editor holds stays good.

export interface LockEvent<Type extends string> extends OnNode<Type> {
  readonly lock: Lock;
}

const TIME = { ...TEXT, format: "date-time" };
const fields = {
  node: ID,
  lock: objectOf({ holder: ID, deep: BOOLEAN, since: optional(TIME), until: TIME }),
};

function decides({ node }: LockEvent<string>): DecidedField[] {
  return [fieldOfNode(node, "lock", CONFLICTS.replaced)];
}

export const nodeLocked: NodeEventDescriptor<LockEvent<"NodeLocked">> = {
  type: "NodeLocked",
  about: "node",
  description: "A node was locked, or its lock renewed.",
  fields,
  access: [],
  content: none,
  concerns: ({ node, lock }) => [{ node, deep: lock.deep }],
  evolveNode: (old, event) => ({ ...existing(old, event), lock: event.lock }),

  sentence: ({ lock }, { node: it }) => `Locked ${it}${lock.deep ? " and all under it" : ""}`,
  diff: none,

  decides,
  reverse(event, { site }) {
    const node = site.nodes.get(event.node) as Node;
    return isAlive(site, node) && sameJson(node.lock, event.lock) ? commandOn(node, "UnlockNode") : {};
  },
};

export const nodeUnlocked: NodeEventDescriptor<LockEvent<"NodeUnlocked">> = {
  type: "NodeUnlocked",
  about: "node",
  description: "A lock was ended; broken, if the actor is not its holder.",
  fields,
  access: [],
  content: none,
  concerns: none,
  evolveNode: (old, event) => ({ ...existing(old, event), lock: undefined }),

  sentence: ({ lock }, { node: it, actor, account }) =>
    lock.holder === actor ? `Unlocked ${it}` : `Broke the lock of ${account(lock.holder)} on ${it}`,
  diff: none,

  decides,
  // Nobody can take a lock in another's name.
  reverse: () => ({}),
};
