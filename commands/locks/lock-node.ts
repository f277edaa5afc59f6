import { Type } from "typebox";
import { isRefusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { findSubject } from "../find.ts";
import { commandSchema, onNode } from "../schema.ts";

const HOUR = 3600;

export const lockNode = defineCommand({
  schema: commandSchema("LockNode", "Keeps other people from editing a node. Locking again renews.", {
    ...onNode,
    deep: Type.Optional(Type.Boolean({ description: "Lock all under it too." })),
    seconds: Type.Optional(
      Type.Integer({ minimum: 1, maximum: 30 * 24 * HOUR, description: "An hour by default." }),
    ),
  }),

  decide(context, { deep = false, seconds = HOUR, ...command }): Decision {
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    const until = new Date(Date.parse(context.now) + seconds * 1000).toISOString();
    const lock = { holder: context.caller.account, deep, since: context.now, until };
    return need(context, "sysop", node, "Locking") ?? accept({ type: "NodeLocked", node: node.id, lock });
  },
});
