import { Type } from "typebox";
import type { Principal, TokenId } from "../../domain/accounts.ts";
import type { EventOf } from "../../domain/events.ts";
import { invalid, isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { carriersOf, needToGrant } from "../../domain/rights/granting.ts";
import type { Mask } from "../../domain/rights/levels.ts";
import type { Site } from "../../domain/site.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { accept, type Context, type Decision } from "../decision.ts";
import { findSubject, findToken } from "../find.ts";
import { NodeName, onNode, TokenName, toPrincipal } from "../schema.ts";
import { findGrantee } from "./find-grantee.ts";

// Granting and revoking are one operation: setting a grant on a token, to a mask or to none.

export const onGrant = {
  token: Type.Optional(TokenName),
  node: Type.Optional(NodeName),
  expectedVersion: onNode.expectedVersion,
  ...toPrincipal,
};

interface OnGrant {
  readonly token?: string | number;
  readonly node?: string;
  readonly expectedVersion?: number;
  readonly account?: string | number;
  readonly group?: string;
}

interface GrantTarget {
  readonly token: TokenId;
  readonly principal: Principal;
  readonly node?: NodeId;
}

export function setGrant(context: Context, command: OnGrant, to: Mask): Decision {
  const carried = findCarried(context, command);
  if (isRefusal(carried)) return carried;
  const principal = needToGrant(context, carried.token, to) ?? findGrantee(context, carried.token, command);
  if (isRefusal(principal)) return principal;
  const from = context.site.grants.in(carried.token).get(principal) ?? 0;
  return (
    needToGrant(context, carried.token, from) ??
    accept(...grantEvents(context.site, { ...carried, principal }, to))
  );
}

export function grantEvents(site: Site, target: GrantTarget, to: Mask): EventOf<"Granted" | "Revoked">[] {
  const from = site.grants.in(target.token).get(target.principal) ?? 0;
  return from === to ? [] : [{ type: to ? "Granted" : "Revoked", ...target, from, to }];
}

function findCarried(context: Context, command: OnGrant): Omit<GrantTarget, "principal"> | Refusal {
  if (command.token !== undefined && command.node === undefined) {
    const token = findToken(context, command.token);
    if (isRefusal(token)) return token;
    const [carrier] = carriersOf(context.site, token.id)
      .map(({ id }) => id)
      .sort();
    return { token: token.id, ...(carrier && { node: carrier }) };
  }
  if (command.node === undefined || command.token !== undefined) {
    return invalid("token", 'Give either "token" or the "node" that carries it.');
  }
  const node = findSubject(context, { ...command, node: command.node });
  if (isRefusal(node)) return node;
  const denial = need(context, "manager", node, "Granting and revoking");
  if (denial) return denial;
  if (!node.token) return refuse("no-token", "This node carries no token. Use Delegate to give it one.");
  return { token: node.token, node: node.id };
}
