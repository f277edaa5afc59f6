import { forbidden, isRefusal, type Refusal } from "../../domain/refusal.ts";
import { need, needToTake } from "../../domain/rights/actions.ts";
import type { Node } from "../../domain/tree/node.ts";
import { childPlaces } from "../../domain/tree/walk.ts";
import type { FormerOrder } from "../../domain/undo/reverse-thread.ts";
import { checkNameFree, checkRelocation, formerOrder, orderIn } from "../checks/placement.ts";
import { accept, type Context, type Decision, defineCommand } from "../decision.ts";
import { findNode, findOpened, findSubject } from "../find.ts";
import { Before, commandSchema, NodeName, onNode } from "../schema.ts";
import { threadMovedWith } from "../threads/relocation.ts";

export const moveNode = defineCommand({
  schema: commandSchema("MoveNode", "Moves a node with all under it, or reorders it in its parent.", {
    ...onNode,
    parent: NodeName,
    before: Before,
  }),

  /** An undo knows the very key that the node had, which puts it back exactly among its siblings. */
  decide(context, command, former: FormerOrder | undefined): Decision {
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    const parent = findOpened(context, command.parent);
    if (isRefusal(parent)) return parent;
    if (!node.parent) return forbidden("The root cannot be moved.");

    const reorders = node.parent === parent.id;
    const refusal = reorders ? checkReorder(context, node, parent) : checkMove(context, node, parent);
    const order =
      refusal ??
      (former ? formerOrder(context.site, parent, former.order) : orderIn(context, parent, command.before));
    if (isRefusal(order)) return order;
    if (reorders && !former && standsBefore(context, node, command.before)) return accept();

    const from = { parent: node.parent, order: node.order };
    const moved = threadMovedWith(context, node, parent);
    return isRefusal(moved)
      ? moved
      : accept({ type: "NodeMoved", ...moved, from, to: { parent: parent.id, order } });
  },
});

function checkReorder(context: Context, node: Node, parent: Node): Refusal | undefined {
  return need(context, "sysop", parent, "Reordering") ?? need(context, "sysop", node, "Reordering");
}

function checkMove(context: Context, node: Node, parent: Node): Refusal | undefined {
  return (
    needToTake(context, node, "Moving") ??
    checkRelocation(context, node, parent) ??
    checkNameFree(context, parent.id, node)
  );
}

function standsBefore(context: Context, node: Node, before: string | undefined): boolean {
  const sibling = before === undefined ? undefined : findNode(context, before);
  if (isRefusal(sibling)) return false;
  let next: Pick<Node, "id" | "order"> | undefined;
  for (const other of childPlaces(context.site, node.parent ?? "")) {
    if (other.status === "live" && other.order > node.order && (!next || other.order < next.order))
      next = other;
  }
  return sibling?.id === node.id || sibling?.id === next?.id;
}
