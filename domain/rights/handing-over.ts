import { EVERYONE, isAccountId, MEMBERS, type Principal } from "../accounts.ts";
import { forbidden, type Refusal } from "../refusal.ts";
import type { Site } from "../site.ts";
import type { Node } from "../tree/node.ts";
import { lineage } from "../tree/walk.ts";
import {
  type AccessContext,
  accessSnapshotOf,
  accessSnapshotOfLine,
  type Grant,
  grantsUnder,
  holds,
} from "./access.ts";
import { areasLeft } from "./guards.ts";
import { type Mask, reaches } from "./levels.ts";
import { isPersonal } from "./origins.ts";

/**
 * Putting a node under another parent hands it to those who have rights there. A manager of the node may
 * do that. Anybody else must give it no new manager, and no grant but those that its own managers gave.
 *
 * Asking about the top node is enough. A grant from above counts on a descendant only if it counts on the
 * top, and whoever holds that level on the top already holds it on the descendant too.
 */
export function needToHandOver(
  asker: AccessContext,
  node: Node,
  parent: Node,
  doing: string,
): Refusal | undefined {
  const { site } = asker;
  if (!areasLeft(site, node, parent).every((area) => holds(asker, "manager", area))) {
    return forbidden(`${doing} something out of a private area needs the level manager on that area.`);
  }
  if (holds(asker, "manager", node)) return undefined;

  const before = grantsUnder(site, accessSnapshotOf(site, node));
  const held = (who: Principal): Mask => maskAmong(before, standingFor(site, who));
  const raises = ({ principal, mask }: Grant): boolean => (mask & ~held(principal)) !== 0;
  const isNew = ({ token, principal }: Grant): boolean =>
    site.accounts.get(principal)?.status !== "erased" &&
    !before.some((grant) => grant.token === token && grant.principal === principal);
  const isFromItsManager = ({ token, principal }: Grant): boolean => {
    const giver = site.origins.in(token).get(principal)?.giver;
    return !giver || reaches(held(giver), "manager");
  };

  const arriving = grantsUnder(site, accessSnapshotOfLine([node, ...lineage(site, parent)])).filter(isNew);
  const remedy = "so it needs the level manager on it. Ask one of its managers.";
  if (arriving.some((grant) => reaches(grant.mask, "manager") && raises(grant))) {
    return forbidden(`${doing} this there would give it a new manager, ${remedy}`);
  }
  // A personal grant counts even if it raises nobody today, since it would outlast its holder's dismissal.
  if (arriving.some((grant) => (raises(grant) || isPersonal(site, grant)) && !isFromItsManager(grant))) {
    return forbidden(`${doing} this there would give rights on it that none of its managers gave, ${remedy}`);
  }
  return undefined;
}

/** The principals whose grants count for this one. A disabled account can be enabled, and an empty group filled, so both count. */
function standingFor(site: Site, who: Principal): Principal[] {
  if (who === EVERYONE) return [EVERYONE];
  return [who, MEMBERS, EVERYONE, ...(isAccountId(who) ? site.memberships.in(who).keys() : [])];
}

function maskAmong(grants: readonly Grant[], principals: readonly Principal[]): Mask {
  return grants.reduce((all, { principal, mask }) => (principals.includes(principal) ? all | mask : all), 0);
}
