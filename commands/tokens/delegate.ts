import { Type } from "typebox";
import { isRefusal } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { needToGrant, needToGrantOn } from "../../domain/rights/granting.ts";
import { maskOf } from "../../domain/rights/levels.ts";
import { nextNumber } from "../../domain/site.ts";
import { type Decision, defineCommand, made } from "../decision.ts";
import { findSubject } from "../find.ts";
import { commandSchema, LevelName, onNode, toPrincipal } from "../schema.ts";
import { findGrantee } from "./find-grantee.ts";
import { grantEvents } from "./set-grant.ts";
import { tokenSetEvents } from "./set-token.ts";

export const delegate = defineCommand({
  schema: commandSchema(
    "Delegate",
    "Hands an area to an account or a group: gives the node a token if it has none, then grants. " +
      "The result's id is the token.",
    { ...onNode, ...toPrincipal, level: LevelName, private: Type.Optional(Type.Boolean()) },
  ),

  decide(context, command): Decision {
    const { site } = context;
    const node = findSubject(context, command);
    if (isRefusal(node)) return node;
    const token = node.token ?? nextNumber(site, "token");
    const principal = need(context, "manager", node, "Delegating") ?? findGrantee(context, token, command);
    if (isRefusal(principal)) return principal;

    const mask = maskOf(command.level);
    const denial = node.token
      ? needToGrant(context, token, mask | (site.grants.in(token).get(principal) ?? 0))
      : needToGrantOn(context, [node], mask);
    if (denial) return denial;

    return made(token, [
      ...(node.token ? [] : [{ type: "TokenCreated", token, name: node.name || node.id } as const]),
      ...tokenSetEvents(node, { token, private: command.private ?? node.private === true }),
      ...grantEvents(site, { token, principal, node: node.id }, mask),
    ]);
  },
});
