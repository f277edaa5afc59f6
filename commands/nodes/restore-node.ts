import { Type } from "typebox";
import { withOthers } from "../../domain/events/threads/whole-thread.ts";
import type { NodeEvent } from "../../domain/events.ts";
import { isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import { needToTake } from "../../domain/rights/actions.ts";
import { areasLeft } from "../../domain/rights/guards.ts";
import type { Site } from "../../domain/site.ts";
import { deletedWith } from "../../domain/threads/thread.ts";
import { threadOf } from "../../domain/threads/thread-of.ts";
import { isNamedBySubject } from "../../domain/tree/capabilities.ts";
import { cleanName } from "../../domain/tree/names.ts";
import type { Node } from "../../domain/tree/node.ts";
import { goWordHolder, isAlive, nearestRemovedAncestor, nodesOf, parentOf } from "../../domain/tree/walk.ts";
import { checkNameFree, checkRelocation, orderIn } from "../checks/placement.ts";
import { accept, type Context, type Decision, defineCommand } from "../decision.ts";
import { findDeleted, findOpened } from "../find.ts";
import { commandSchema, NodeName, onNode } from "../schema.ts";
import { threadMovedWith } from "../threads/relocation.ts";

export const restoreNode = defineCommand({
  schema: commandSchema("RestoreNode", "Brings a node back from the trash, to its old place or another.", {
    ...onNode,
    parent: Type.Optional(NodeName),
    name: Type.Optional(Type.String()),
  }),

  decide(context, command): Decision {
    const node = findDeleted(context, command);
    if (isRefusal(node)) return node;
    const denial = needToTake(context, node, "Restoring");
    if (denial) return denial;
    if (!node.parent || isAlive(context.site, node)) return accept();
    if (node.status === "live") {
      return refuse("parent-deleted", "This went to the trash with a node above it. Restore that node.");
    }
    if (node.deletedWith && node.deletedWith !== node.id) {
      return refuse("parent-deleted", "This went to the trash with its whole thread. Restore the thread.");
    }

    const parent = findDestination(context, node, command.parent);
    if (isRefusal(parent)) return parent;
    const keepsName = command.name === undefined || isNamedBySubject(node);
    const name = keepsName ? node.name : cleanName(command.name ?? "");
    if (isRefusal(name)) return name;

    const events: NodeEvent[] = [];
    if (parent.id !== node.parent) {
      const order = checkRelocation(context, node, parent) ?? orderIn(context, parent);
      if (isRefusal(order)) return order;
      const moved = threadMovedWith(context, node, parent);
      if (isRefusal(moved)) return moved;
      const from = { parent: node.parent, order: node.order };
      events.push({ type: "NodeMoved", ...moved, from, to: { parent: parent.id, order } });
    } else if (node.leftIn) {
      // Its folder has been moved since, so going back to that folder is a move too.
      const refusal = checkRelocation(context, node, parent);
      if (refusal) return refusal;
    }
    if (name !== node.name) {
      // If it leaves a private area it is renamed first, so that its old name stays in that area's history.
      const index = areasLeft(context.site, node, parent).length > 0 ? 0 : events.length;
      events.splice(index, 0, { type: "NodeRenamed", node: node.id, from: node.name, to: name });
    }
    return (
      checkNameFree(context, parent.id, { ...node, name }) ??
      accept(...events, ...goWordsLost(context.site, node), {
        type: "NodeRestored",
        ...withOthers(node.id, deletedWith(context.site, node)),
        ...(node.deletedWith && { thread: threadOf(node) }),
        name,
        parent: parent.id,
      })
    );
  },
});

function findDestination(context: Context, node: Node, named: string | undefined): Node | Refusal {
  if (named !== undefined) return findOpened(context, named);
  const parent = parentOf(context.site, node);
  if (parent && isAlive(context.site, parent)) return parent;
  return refuse("parent-deleted", "Its old place is in the trash too. Restore that, or name a parent.");
}

/** The go words coming back with `top` that live nodes have taken in the meantime. */
function goWordsLost(site: Site, top: Node): NodeEvent[] {
  const comesBack = (node: Node): boolean => nearestRemovedAncestor(site, node)?.id === top.id;
  return site.goWords.groups().flatMap((word) => {
    const claimants = nodesOf(site, site.goWords.in(word).keys());
    if (claimants.length < 2 || !goWordHolder(site, word)) return [];
    return claimants.filter(comesBack).map(({ id, properties }) => ({
      type: "PropertiesSet" as const,
      node: id,
      from: { goWord: properties.goWord ?? null },
      to: { goWord: null },
    }));
  });
}
