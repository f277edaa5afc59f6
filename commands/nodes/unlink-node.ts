import { isRefusal, refuse } from "../../domain/refusal.ts";
import { type Decision, defineCommand } from "../decision.ts";
import { commandSchema, onNode } from "../schema.ts";
import { findLiveOrDeleted, moveToTrash } from "./delete-node.ts";

export const unlinkNode = defineCommand({
  schema: commandSchema("UnlinkNode", "Moves a link to the trash. Its target is untouched.", onNode),

  decide(context, command): Decision {
    const node = findLiveOrDeleted(context, command);
    if (isRefusal(node)) return node;
    if (!node.target) return refuse("not-a-link", "This is not a link. To remove it, use DeleteNode.");
    return moveToTrash(context, node);
  },
});
