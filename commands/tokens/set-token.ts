import { Type } from "typebox";
import type { Protection } from "../../domain/events/rights/token-set.ts";
import type { NodeEvent } from "../../domain/events.ts";
import { isRefusal, type Refusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { everyGrantOf, needToGrant, needToGrantOn } from "../../domain/rights/granting.ts";
import type { Node } from "../../domain/tree/node.ts";
import { accept, type Context, type Decision, defineCommand } from "../decision.ts";
import { findSubject, findToken } from "../find.ts";
import { commandSchema, onNode } from "../schema.ts";

export const setToken = defineCommand({
  schema: commandSchema(
    "SetToken",
    "Attaches, replaces or removes a node's token, and sets its private mark.",
    {
      ...onNode,
      token: Type.Unsafe<string | number | null>({
        type: ["integer", "string", "null"],
        description: "A token's number or $ref; null for none.",
      }),
      private: Type.Optional(Type.Boolean({ description: "Left as it is by default." })),
    },
  ),

  decide(context, command): Decision {
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    const denial = need(context, "manager", node, "Setting a token");
    if (denial) return denial;
    const found = command.token === null ? undefined : findToken(context, command.token);
    if (isRefusal(found)) return found;

    const token = found?.id ?? null;
    const refusal = token === (node.token ?? null) ? undefined : checkSwap(context, node, token);
    return (
      refusal ?? accept(...tokenSetEvents(node, { token, private: command.private ?? node.private === true }))
    );
  },
});

/** Taking a token off concerns this node alone, or a copy elsewhere would lock the node's managers out. */
function checkSwap(context: Context, node: Node, token: number | null): Refusal | undefined {
  const { site } = context;
  const grantsOfOld = node.token ? everyGrantOf(site, node.token) : 0;
  return (
    needToGrantOn(context, [node], grantsOfOld) ??
    (token ? needToGrant(context, token, everyGrantOf(site, token), [node]) : undefined)
  );
}

export function tokenSetEvents(node: Node, to: Protection): NodeEvent[] {
  const from = { token: node.token ?? null, private: node.private === true };
  const isSame = from.token === to.token && from.private === to.private;
  return isSame ? [] : [{ type: "TokenSet", node: node.id, from, to }];
}
