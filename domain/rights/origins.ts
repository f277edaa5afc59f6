import type { AccessSnapshot } from "../access-snapshot.ts";
import { COMMAND_LINE, type TokenId } from "../accounts.ts";
import { type Authorship, actorOf } from "../change.ts";
import type { Site } from "../site.ts";
import { type Node, ROOT } from "../tree/node.ts";
import {
  type AccessContext,
  accessSnapshotOf,
  type Grant,
  grantsUnder,
  holds,
  isAdministrator,
  principalsOf,
} from "./access.ts";
import { carriersOf, tokensGiving } from "./granting.ts";
import { reaches } from "./levels.ts";

// A manager is *appointed* if their level goes back to an administrator, from manager to manager. Any sysop
// can also become a manager by making a private board. That grant is *personal*, and so is every grant that is
// given on the strength of a personal one. The fold works this out, so it holds for logs of every age.

export function isPersonal(site: Site, { token, principal, mask }: Grant): boolean {
  return site.origins.in(token).get(principal)?.personal === mask;
}

export function grantsOn(site: Site, token: TokenId): Grant[] {
  return Array.from(site.grants.in(token).entries(), ([principal, mask]) => ({ token, principal, mask }));
}

export function isAppointed(asker: AccessContext, node: Node | undefined): boolean {
  return (
    isAdministrator(asker) ||
    (node !== undefined && isAppointedUnder(asker, accessSnapshotOf(asker.site, node)))
  );
}

export function isAppointedAnywhere(asker: AccessContext): boolean {
  if (isAdministrator(asker)) return true;
  const inUse = tokensGiving(asker, "manager").filter((token) => carriersOf(asker.site, token).length > 0);
  return isAppointedUnder(asker, { ancestors: [], tokens: inUse, managerTokens: [] });
}

function isAppointedUnder(asker: AccessContext, access: AccessSnapshot): boolean {
  const grants = grantsUnder(asker.site, access, principalsOf(asker));
  return grants.some((grant) => reaches(grant.mask, "manager") && !isPersonal(asker.site, grant));
}

export function isAppointedFor(asker: AccessContext, token: TokenId): boolean {
  const carriers = carriersOf(asker.site, token);
  return carriers.length > 0
    ? carriers.every((node) => isAppointed(asker, node))
    : isAppointedAnywhere(asker);
}

/** Part of the fold, just before a grant is set. */
export function noteOrigin(site: Site, { token, principal, mask }: Grant, by: Authorship): void {
  const actor = actorOf(by);
  const giver: AccessContext = {
    site,
    caller: actor === COMMAND_LINE.account ? COMMAND_LINE : { account: actor },
  };
  const speaksForSite = holds(giver, "manager", site.nodes.get(ROOT));
  const isOfficial = speaksForSite || isAppointedFor(giver, token);
  site.origins.set(token, principal, {
    giver: speaksForSite ? null : actor,
    personal: isOfficial ? (site.origins.in(token).get(principal)?.personal ?? 0) : mask,
  });
}
