import { isAccountId, type Principal, type TokenId } from "../../domain/accounts.ts";
import { forbidden, type Refusal } from "../../domain/refusal.ts";
import { isAppointedAnywhere } from "../../domain/rights/origins.ts";
import type { Context } from "../decision.ts";
import { findPrincipal } from "../find.ts";

/**
 * Whom a grant is for. Somebody who may not list accounts must know a newcomer's login, or they could list
 * them all the same, by granting to one number after another.
 */
export function findGrantee(
  context: Context,
  token: TokenId,
  named: { readonly account?: string | number; readonly group?: string },
): Principal | Refusal {
  const name = String(named.account ?? "");
  const isByNumber = isAccountId(name) || name.startsWith("$");
  const isKnown = name === context.caller.account || context.site.origins.in(token).get(name) !== undefined;
  if (!isByNumber || isKnown || isAppointedAnywhere(context)) return findPrincipal(context, named);
  return forbidden(
    "To let somebody into a board of your own, name them by their login, not by their number.",
  );
}
