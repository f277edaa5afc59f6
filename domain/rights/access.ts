import { type Caller, EVERYONE, MEMBERS, type Principal, type TokenId } from "../accounts.ts";
import type { Stamp } from "../change.ts";
import type { JsonObject } from "../json.ts";
import { own } from "../json.ts";
import type { Site } from "../site.ts";
import { type Node, type NodeId, type ReadLevels, ROOT } from "../tree/node.ts";
import { climb, isAlive, lineage } from "../tree/walk.ts";
import { guardianOf, guardLine } from "./guards.ts";
import { type Level, type Mask, maskOf, reaches } from "./levels.ts";

/** Somebody, and the site as it stands. Every question about rights starts from one. */
export interface Asker {
  readonly site: Site;
  readonly caller: Caller;
}

/** A row of the grant tables. */
export interface Grant {
  readonly token: TokenId;
  readonly principal: Principal;
  readonly mask: Mask;
}

/** The stamp of the first node in a line of ancestors, be that today's line or one of the past. */
export function stampOfLine(line: readonly Node[]): Stamp {
  const trail: NodeId[] = [];
  const near: TokenId[] = [];
  const far: TokenId[] = [];
  let tokens = near;
  for (const node of line) {
    if (node.parent) trail.push(node.parent);
    if (node.token) tokens.push(node.token);
    if (node.private) tokens = far;
  }
  return { trail, near, far };
}

export function stampOf(site: Site, node: Node): Stamp {
  const line = lineage(site, node);
  const stamp = stampOfLine(line);
  if (!line.some(({ leftIn }) => leftIn)) return stamp;
  return { ...stampOfLine(guardLine(site, node)), trail: stamp.trail };
}

/** The rule itself: a row counts in full, but from beyond a private mark only a manager's does. */
function counted(row: Mask | undefined, isFar: boolean): Mask {
  return row && reaches(row, isFar ? "manager" : "viewer") ? row : 0;
}

/** Today's rows that count under a stamp, for some principals or for all. */
export function grantsUnder(site: Site, stamp: Stamp, principals?: readonly Principal[]): Grant[] {
  return [...stamp.near, ...stamp.far].flatMap((token, index) => {
    const rows = site.grants.in(token);
    const isFar = index >= stamp.near.length;
    const grants = (principals ?? rows.keys()).map((principal) => ({
      token,
      principal,
      mask: counted(rows.get(principal), isFar),
    }));
    return grants.filter(({ mask }) => mask !== 0);
  });
}

export function principalsOf({ site, caller: { account } }: Asker): Principal[] {
  if (account === null) return [EVERYONE];
  if (site.accounts.get(account)?.status !== "active") return [];
  return [account, MEMBERS, EVERYONE, ...site.memberships.in(account).keys()];
}

function maskFrom({ site }: Asker, principals: readonly Principal[], token: TokenId, isFar: boolean): Mask {
  const rows = site.grants.in(token);
  let mask = 0;
  for (const principal of principals) mask |= counted(rows.get(principal), isFar);
  return mask;
}

export function maskUnder(asker: Asker, stamp: Stamp): Mask {
  if (asker.caller.via === "cli") return maskOf("super");
  const principals = principalsOf(asker);
  let mask = 0;
  for (const token of stamp.near) mask |= maskFrom(asker, principals, token, false);
  for (const token of stamp.far) mask |= maskFrom(asker, principals, token, true);
  return mask;
}

/**
 * Rights on a node's own place. For a link, that says nothing of its target. It is `maskUnder` the
 * node's stamp, found without making one: nothing else is asked so often.
 */
export function maskOn(asker: Asker, node: Node): Mask {
  if (asker.caller.via === "cli") return maskOf("super");
  const principals = principalsOf(asker);
  let mask = 0;
  let isFar = false;
  const count = (step: Node): void => {
    if (step.token) mask |= maskFrom(asker, principals, step.token, isFar);
    if (step.private) isFar = true;
  };
  climb(asker.site, node, count, guardianOf);
  return mask;
}

export function holds(asker: Asker, level: Level, node: Node | undefined): boolean {
  return node !== undefined && reaches(maskOn(asker, node), level);
}

export function isAdministrator(asker: Asker): boolean {
  return holds(asker, "super", asker.site.nodes.get(ROOT));
}

/** The node that a link leads to, if that is alive and the caller may see it. */
export function visibleTarget(asker: Asker, link: Pick<Node, "target">): Node | undefined {
  const target = link.target ? asker.site.nodes.get(link.target) : undefined;
  return target && isAlive(asker.site, target) && holds(asker, "viewer", target) ? target : undefined;
}

/** A link that leads nowhere for this caller shows only to the sysops of its place, nameless. */
export function isPlaceholder(asker: Asker, node: Pick<Node, "target">): boolean {
  return node.target !== undefined && !visibleTarget(asker, node);
}

export function maySee(asker: Asker, node: Node): boolean {
  // A post's name is its author's words, so to see it is to read it.
  const least = isPlaceholder(asker, node) ? "sysop" : node.naming === "subject" ? "observer" : "viewer";
  return isAlive(asker.site, node) && holds(asker, least, node);
}

export function readableProperties(
  properties: JsonObject,
  levels: ReadLevels | undefined,
  mask: Mask,
): JsonObject {
  if (!levels) return properties;
  const entries = Object.entries(properties);
  return Object.fromEntries(entries.filter(([name]) => reaches(mask, own(levels, name) ?? "viewer")));
}
