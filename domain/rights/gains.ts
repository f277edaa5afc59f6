import type { AccessSnapshot } from "../access-snapshot.ts";
import { EVERYONE, isAccountId, MEMBERS, type Principal } from "../accounts.ts";
import type {} from "../change.ts";
import type { Site } from "../site.ts";
import { levelToSee } from "../tree/capabilities.ts";
import type { Node, NodeId } from "../tree/node.ts";
import { accessSnapshotOf, grantsUnder, principalsOf } from "./access.ts";
import { type Level, levelOf, type Mask, maskOf, reaches } from "./levels.ts";

/** A change lets somebody see or read a node, and everything in it but its private areas. */
export interface Gain {
  readonly node: NodeId;
  /** `null` stands for all whom the caller may not know of. */
  readonly principal: Principal | null;
  readonly level: Level;
}

export interface Gains {
  /** The widest first. */
  readonly listed: readonly Gain[];
  readonly count: number;
}

/** What guards a node, and the site whose grants and groups say who gets past that. */
export interface Guard {
  readonly site: Site;
  readonly access: AccessSnapshot;
}

/** An account's rights under a guard. For a group, the rights that any signed-in member of it has. */
function maskOfPrincipal({ site, access }: Guard, principal: Principal): Mask {
  const ofGroup = principal === EVERYONE ? [EVERYONE] : [principal, MEMBERS, EVERYONE];
  const principals = isAccountId(principal)
    ? principalsOf({ site, caller: { account: principal } })
    : ofGroup;
  return grantsUnder(site, access, principals).reduce((all, { mask }) => all | mask, 0);
}

/**
 * Who can see or read more of `node` in `site` than under the earlier guard. `joiners` are accounts that
 * may gain without a grant of their own. A higher level for somebody who could already read is no gain.
 */
export function gainsOn(
  site: Site,
  node: Node,
  earlier: Guard,
  joiners: readonly Principal[],
): Omit<Gain, "node">[] {
  const guard = { site, access: accessSnapshotOf(site, node) };
  const target = node.target ? site.nodes.get(node.target) : undefined;
  const principals = new Set([
    ...grantsUnder(site, guard.access).map(({ principal }) => principal),
    ...joiners,
  ]);
  return [...principals].flatMap((principal) => {
    const mask = maskOfPrincipal(guard, principal);
    const level = levelOf(mask);
    if (!level || visibilityOf(node, mask) <= visibilityOf(node, maskOfPrincipal(earlier, principal)))
      return [];
    // A link shows only to those who see its target.
    if (target && !maskOfPrincipal({ site, access: accessSnapshotOf(site, target) }, principal)) return [];
    return [{ principal, level }];
  });
}

/** A post's name is its author's words, so it does not show to a viewer. */
function visibilityOf(node: Node, mask: Mask): Mask {
  return reaches(mask, levelToSee(node)) ? mask & maskOf("observer") : 0;
}
