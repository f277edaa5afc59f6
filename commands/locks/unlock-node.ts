import { lockInForce } from "../../domain/clock.ts";
import { isRefusal, refuse } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import { need } from "../../domain/rights/actions.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { findSubject } from "../find.ts";
import { commandSchema, onNode } from "../schema.ts";

export const unlockNode = defineCommand({
  schema: commandSchema("UnlockNode", "Ends one's own lock. A manager can break anybody's.", onNode),

  decide(context, command): Decision {
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    const { lock } = node;
    const isHolder = lock?.holder === context.caller.account;
    const denial = isHolder ? undefined : need(context, "sysop", node, "Unlocking");
    if (denial) return denial;
    if (!lock || !lockInForce(node, context.now)) return accept();
    if (!isHolder && !holds(context, "manager", node)) {
      return refuse("locked", "This is somebody else's lock. Breaking it needs the level manager.");
    }
    return accept({ type: "NodeUnlocked", node: node.id, lock });
  },
});
