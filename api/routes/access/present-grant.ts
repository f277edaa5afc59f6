import { isAccountId } from "../../../domain/accounts.ts";
import { type AccessContext, type Grant, maySee } from "../../../domain/rights/access.ts";
import { carriersOf } from "../../../domain/rights/granting.ts";
import { levelOf } from "../../../domain/rights/levels.ts";
import { tokenNameFor } from "../../../domain/rights/tokens.ts";
import { pathOf } from "../../../domain/tree/locate.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import type { GrantResource } from "../../resources.ts";

export function presentGrant(
  asker: AccessContext,
  { token, principal, mask }: Grant,
  carrier?: Node,
): GrantResource {
  const { site } = asker;
  const isHidden = carrier !== undefined && !maySee(asker, carrier);
  return {
    token,
    tokenName: tokenNameFor(asker, token, carrier ? [carrier] : carriersOf(site, token)),
    node: carrier && !isHidden ? carrier.id : null,
    path: carrier && !isHidden ? pathOf(asker, carrier) : null,
    ...(isAccountId(principal) ? { account: personOf(site, principal) } : { group: principal }),
    level: levelOf(mask) ?? "viewer",
    mask,
  };
}
