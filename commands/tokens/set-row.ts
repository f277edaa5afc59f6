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

// Granting and revoking are one operation: setting a row of a token's table, to a mask or to none.

export const onRow = {
  token: Type.Optional(TokenName),
  node: Type.Optional(NodeName),
  expectedVersion: onNode.expectedVersion,
  ...toPrincipal,
};

interface OnRow {
  readonly token?: string | number;
  readonly node?: string;
  readonly expectedVersion?: number;
  readonly account?: string | number;
  readonly group?: string;
}

interface Row {
  readonly token: TokenId;
  readonly principal: Principal;
  readonly node?: NodeId;
}

export function setRow(context: Context, command: OnRow, to: Mask): Decision {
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

export function grantEvents(site: Site, row: Row, to: Mask): EventOf<"Granted" | "Revoked">[] {
  const from = site.grants.in(row.token).get(row.principal) ?? 0;
  return from === to ? [] : [{ type: to ? "Granted" : "Revoked", ...row, from, to }];
}

function findCarried(context: Context, command: OnRow): Omit<Row, "principal"> | Refusal {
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
