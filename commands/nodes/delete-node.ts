import { isRefusal, type Refusal } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { needToDelete } from "../../domain/rights/actions.ts";
import { isInConversation } from "../../domain/tree/capabilities.ts";
import type { Node } from "../../domain/tree/node.ts";
import { isAlive } from "../../domain/tree/walk.ts";
import { accept, type Context, type Decision, defineCommand } from "../decision.ts";
import { findDeleted, findSubject } from "../find.ts";
import { commandSchema, onNode } from "../schema.ts";

export interface DeletionFacts {
  readonly undone: true;
}

export const deleteNode = defineCommand({
  schema: commandSchema("DeleteNode", "Moves a node, with all under it, to the trash.", onNode),

  /** An undo says when it is taking the node's creation back. */
  decide(context, command, why: DeletionFacts | undefined): Decision {
    const node = findLiveOrDeleted(context, command);
    return isRefusal(node) ? node : moveToTrash(context, node, why);
  },
});

export function findLiveOrDeleted(context: Context, command: { readonly node: string }): Node | Refusal {
  const node = findSubject(context, command);
  return isRefusal(node) && node.code === "not-found" ? findDeleted(context, command) : node;
}

export function moveToTrash(context: Context, node: Node, why?: DeletionFacts): Decision {
  // An undo that renews a host's decision takes its posts away again.
  const isRemoval =
    isInConversation(node) && context.site.removals.get(node.id) && holds(context, "host", node);
  const denial = isRemoval ? undefined : needToDelete(context, node);
  if (denial) return denial;
  if (!node.parent || !isAlive(context.site, node)) return accept();
  const trashed = { node: node.id, name: node.name, parent: node.parent, ...why };
  return accept(node.target ? { type: "NodeUnlinked", ...trashed } : { type: "NodeDeleted", ...trashed });
}
