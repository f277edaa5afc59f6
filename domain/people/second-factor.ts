import type { AccountId } from "../accounts.ts";
import { holdsAnywhere } from "../rights/granting.ts";
import { LEVELS } from "../rights/levels.ts";
import type { Site } from "../site.ts";
import { ROOT } from "../tree/node.ts";

/** Whether the account holds, anywhere, the level from which the site asks for a second factor. */
export function needsSecondFactor(site: Site, account: AccountId): boolean {
  const { secondFactorFrom } = site.nodes.get(ROOT)?.properties ?? {};
  const level = LEVELS.find((one) => one === secondFactorFrom);
  return level !== undefined && holdsAnywhere({ site, caller: { account } }, level);
}

/** Until it has one, the account's sign-ins are good for nothing but turning one on. */
export function lacksSecondFactor(site: Site, account: AccountId): boolean {
  return site.accounts.get(account)?.factor === undefined && needsSecondFactor(site, account);
}
