import type { TokenId } from "../accounts.ts";
import { forbidden, type Refusal } from "../refusal.ts";
import type { Site } from "../site.ts";
import type { Node, NodeId } from "../tree/node.ts";
import { nodesOf, parentOf } from "../tree/walk.ts";
import { type AccessContext, holds, isAdministrator, principalsOf } from "./access.ts";
import { type Level, type Mask, reaches } from "./levels.ts";
import { isKeeperOf } from "./tokens.ts";

/** The nodes that carry a token, those in the trash included. */
export function carriersOf(site: Site, token: TokenId): Node[] {
  return nodesOf(site, site.carriers.in(token).keys());
}

/** The ids of all the nodes that carry any token. A site has few of them. */
export function everyCarrier({ carriers }: Site): NodeId[] {
  return carriers.groups().flatMap((token) => carriers.in(token).keys());
}

export function mayHandleToken(asker: AccessContext, token: TokenId): boolean {
  const carriers = carriersOf(asker.site, token);
  if (carriers.length > 0) return carriers.every((node) => holds(asker, "manager", node));
  const known = asker.site.tokens.get(token);
  return (known !== undefined && isKeeperOf(asker, known)) || isAdministrator(asker);
}

/** Whether the caller may give or take away `mask` on a token that these nodes carry. */
export function needToGrantOn(
  asker: AccessContext,
  carriers: readonly Node[],
  mask: Mask,
): Refusal | undefined {
  if (isAdministrator(asker)) return undefined;
  if (reaches(mask, "super")) return forbidden("Only an administrator handles the level super.");
  if (!reaches(mask, "manager")) return undefined;
  if (carriers.every((node) => holds(asker, "manager", parentOf(asker.site, node)))) return undefined;
  return forbidden("Giving or taking the level manager needs that level on the area's parent.");
}

export function needToGrant(
  asker: AccessContext,
  token: TokenId,
  mask: Mask,
  alsoOn: readonly Node[] = [],
): Refusal | undefined {
  if (!mayHandleToken(asker, token)) {
    return forbidden("Handling a token needs the level manager on every node that carries it.");
  }
  return needToGrantOn(asker, [...carriersOf(asker.site, token), ...alsoOn], mask);
}

/** Attaching or removing a token counts as granting or revoking each of its grants. */
export function everyGrantOf(site: Site, token: TokenId): Mask {
  const masks = site.grants.in(token).values();
  return masks.reduce((all, mask) => all | mask, 0);
}

/** The tokens on which a grant gives the caller at least this level. */
export function tokensGiving(asker: AccessContext, level: Level): TokenId[] {
  const { grants } = asker.site;
  const principals = principalsOf(asker);
  return grants
    .groups()
    .filter((token) => principals.some((who) => reaches(grants.in(token).get(who) ?? 0, level)));
}

export function holdsAnywhere(asker: AccessContext, level: Level): boolean {
  return (
    isAdministrator(asker) ||
    tokensGiving(asker, level).some((token) => carriersOf(asker.site, token).length > 0)
  );
}

export function hasAdministrator(site: Site): boolean {
  return site.accounts.keys().some((account) => isAdministrator({ site, caller: { account } }));
}
