import { isAccountId } from "../../../domain/accounts.ts";
import { type Asker, type Grant, maySee } from "../../../domain/rights/access.ts";
import { levelOf } from "../../../domain/rights/levels.ts";
import { pathOf } from "../../../domain/tree/locate.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import type { GrantResource } from "../../resources.ts";

/** A token is mostly named after its node, so it keeps its name to itself where the node is hidden. */
export function presentGrant(asker: Asker, { token, principal, mask }: Grant, carrier?: Node): GrantResource {
  const { site } = asker;
  const isHidden = carrier !== undefined && !maySee(asker, carrier);
  return {
    token,
    tokenName: (!isHidden && site.tokens.get(token)?.name) || `Token ${token}`,
    node: carrier && !isHidden ? carrier.id : null,
    path: carrier && !isHidden ? pathOf(asker, carrier) : null,
    ...(isAccountId(principal) ? { account: personOf(site, principal) } : { group: principal }),
    level: levelOf(mask) ?? "viewer",
    mask,
  };
}
