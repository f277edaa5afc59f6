import { pastLimit } from "../../domain/limits.ts";
import { isRefusal, refuse } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import type { Site } from "../../domain/site.ts";
import { deletedWith } from "../../domain/threads/thread.ts";
import type { Node } from "../../domain/tree/node.ts";
import { isAlive, nodesOf, subtree } from "../../domain/tree/walk.ts";
import { type Decision, defineCommand } from "../decision.ts";
import { findDeleted } from "../find.ts";
import { commandSchema, onNode } from "../schema.ts";
import { purgesOf } from "../threads/purging.ts";

export const purgeNode = defineCommand({
  schema: commandSchema(
    "PurgeNode",
    "Ends a node in the trash, with all under it, and erases its content. It cannot be undone.",
    onNode,
  ),

  decide(context, command): Decision {
    const top = findDeleted(context, command);
    if (isRefusal(top)) return top;
    const denial = need(context, "manager", top, "Purging");
    if (denial) return denial;
    if (isAlive(context.site, top)) {
      return refuse("not-deleted", "Only what is in the trash can be purged. Delete it first.");
    }

    const nodes = leavesFirst(context.site, top);
    if (nodes.length > context.limits.changeEvents) {
      return pastLimit(context.limits, "changeEvents", "This purges too many nodes for one change");
    }
    // One event a node, so that every reader of the log learns exactly what it must forget.
    return { events: purgesOf(context.site, nodes) };
  },

  split(context, command) {
    const top = findDeleted(context, command);
    if (isRefusal(top)) return [{ command }];
    // What is hidden from the caller cannot be named, so it goes together with its parent.
    const named = leavesFirst(context.site, top).filter((node) => holds(context, "manager", node));
    return named.map(({ id }) => ({ command: { type: "PurgeNode", node: id } }));
  },
});

function leavesFirst(site: Site, top: Node): Node[] {
  const tops = top.deletedWith === top.id ? nodesOf(site, deletedWith(site, top)) : [top];
  return tops.flatMap((one) => [...subtree(site, one)]).reverse();
}
