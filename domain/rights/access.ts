import type { AccessSnapshot } from "../access-snapshot.ts";
import type { AccountId } from "../accounts.ts";
import { type Caller, EVERYONE, isAccountId, MEMBERS, type Principal, type TokenId } from "../accounts.ts";
import type {} from "../change.ts";
import type { JsonObject } from "../json.ts";
import { own } from "../json.ts";
import type { Site } from "../site.ts";
import { levelToSee } from "../tree/capabilities.ts";
import { type Node, type NodeId, type ReadLevels, ROOT } from "../tree/node.ts";
import { isAlive, lineage, walkUp } from "../tree/walk.ts";
import { guardianOf, guardLine } from "./guards.ts";
import { type Level, type Mask, maskOf, reaches } from "./levels.ts";

/** Somebody, and the site as it stands. Every question about rights starts from one. */
export interface AccessContext {
  readonly site: Site;
  readonly caller: Caller;
}

/** What one token gives to one principal. */
export interface Grant {
  readonly token: TokenId;
  readonly principal: Principal;
  readonly mask: Mask;
}

/** The access snapshot of the first node in a line of ancestors, be that today's line or one of the past. */
export function accessSnapshotOfLine(line: readonly Node[]): AccessSnapshot {
  const ancestors: NodeId[] = [];
  const tokens: TokenId[] = [];
  const managerTokens: TokenId[] = [];
  let current = tokens;
  for (const node of line) {
    if (node.parent) ancestors.push(node.parent);
    if (node.token) current.push(node.token);
    if (node.private) current = managerTokens;
  }
  return { ancestors, tokens, managerTokens };
}

export function accessSnapshotOf(site: Site, node: Node): AccessSnapshot {
  const line = lineage(site, node);
  const access = accessSnapshotOfLine(line);
  if (!line.some(({ leftIn }) => leftIn)) return access;
  return { ...accessSnapshotOfLine(guardLine(site, node)), ancestors: access.ancestors };
}

/** The rule itself: a grant counts in full, but from beyond a private mark only a manager's does. */
function counted(mask: Mask | undefined, managersOnly: boolean): Mask {
  return mask && reaches(mask, managersOnly ? "manager" : "viewer") ? mask : 0;
}

/** Today's grants that count under an access snapshot, for some principals or for all. */
export function grantsUnder(site: Site, access: AccessSnapshot, principals?: readonly Principal[]): Grant[] {
  return [...access.tokens, ...access.managerTokens].flatMap((token, index) => {
    const masks = site.grants.in(token);
    const managersOnly = index >= access.tokens.length;
    const grants = (principals ?? masks.keys()).map((principal) => ({
      token,
      principal,
      mask: counted(masks.get(principal), managersOnly),
    }));
    return grants.filter(({ mask }) => mask !== 0);
  });
}

export function principalsOf({ site, caller: { account } }: AccessContext): Principal[] {
  if (account === null) return [EVERYONE];
  if (site.accounts.get(account)?.status !== "active") return [];
  return [account, MEMBERS, EVERYONE, ...site.memberships.in(account).keys()];
}

function maskFrom(
  { site }: AccessContext,
  principals: readonly Principal[],
  token: TokenId,
  managersOnly: boolean,
): Mask {
  const masks = site.grants.in(token);
  let mask = 0;
  for (const principal of principals) mask |= counted(masks.get(principal), managersOnly);
  return mask;
}

export function maskUnder(asker: AccessContext, access: AccessSnapshot): Mask {
  if (asker.caller.via === "cli") return maskOf("super");
  const principals = principalsOf(asker);
  let mask = 0;
  for (const token of access.tokens) mask |= maskFrom(asker, principals, token, false);
  for (const token of access.managerTokens) mask |= maskFrom(asker, principals, token, true);
  return mask;
}

/**
 * Rights on a node's own place. For a link, that says nothing of its target. It is `maskUnder` the
 * node's access snapshot, found without making one: nothing else is asked so often.
 */
export function maskOn(asker: AccessContext, node: Node): Mask {
  if (asker.caller.via === "cli") return maskOf("super");
  const principals = principalsOf(asker);
  let mask = 0;
  let managersOnly = false;
  const count = (step: Node): void => {
    if (step.token) mask |= maskFrom(asker, principals, step.token, managersOnly);
    if (step.private) managersOnly = true;
  };
  walkUp(asker.site, node, count, guardianOf);
  return asker.caller.asIf ? asker.caller.asIf(mask, node) : mask;
}

/** For what a caller learns, as opposed to what they may ask for: that never goes by supposed rights. */
export function withOwnRights({ site, caller }: AccessContext): AccessContext {
  return { site, caller: { ...caller, asIf: undefined } };
}

/** The active accounts that hold a level on a node by a grant to them or to a group of theirs. */
export function accountsHolding(site: Site, level: Level, node: Node): AccountId[] {
  const principals = new Set(
    grantsUnder(site, accessSnapshotOf(site, node))
      .filter(({ mask }) => reaches(mask, level))
      .map(({ principal }) => principal),
  );
  const hasGroups = [...principals].some((principal) => !isAccountId(principal));
  const inGroups = hasGroups
    ? site.memberships.groups().filter((id) =>
        site.memberships
          .in(id)
          .keys()
          .some((group) => principals.has(group)),
      )
    : [];
  return [...new Set([...principals, ...inGroups])].filter(
    (id) => site.accounts.get(id)?.status === "active",
  );
}

export function holds(asker: AccessContext, level: Level, node: Node | undefined): boolean {
  return node !== undefined && reaches(maskOn(asker, node), level);
}

export function isAdministrator(asker: AccessContext): boolean {
  return holds(asker, "super", asker.site.nodes.get(ROOT));
}

/** The node that a link leads to, if that is alive and the caller may see it. */
export function visibleTarget(asker: AccessContext, link: Pick<Node, "target">): Node | undefined {
  const target = link.target ? asker.site.nodes.get(link.target) : undefined;
  return target && isAlive(asker.site, target) && holds(asker, "viewer", target) ? target : undefined;
}

/** A link that leads nowhere for this caller shows only to the sysops of its place, nameless. */
export function isPlaceholder(asker: AccessContext, node: Pick<Node, "target">): boolean {
  return node.target !== undefined && !visibleTarget(asker, node);
}

export function maySee(asker: AccessContext, node: Node): boolean {
  // A post's name is its author's words, so to see it is to read it.
  const least = isPlaceholder(asker, node) ? "sysop" : levelToSee(node);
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
