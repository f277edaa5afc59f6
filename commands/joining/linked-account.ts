import type { Account, AccountId } from "../../domain/accounts.ts";
import { isShutOut, type Maker } from "../../domain/integrations.ts";
import { isWaitingForApproval } from "../../domain/people/joining.ts";
import { invalid, type Refusal } from "../../domain/refusal.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";

export const DEAD_LINK = invalid(
  "code",
  "This link has been used, has expired, or was altered on its way. Ask for a new one.",
);

/**
 * An account as it was when a one-time link was made for it. Using the link changes the password or the
 * address, and so the log itself ends the link: of several requests that race, the writer accepts one.
 */
export interface LinkedAccount {
  readonly account: AccountId;
  /** The ids of the password's hash and of the address, in the vault. */
  readonly credential: string;
  readonly email?: string;
  /** The administrator who took the link to pass it on. It ends if they are dismissed. */
  readonly takenBy?: Maker;
}

export function linkedAccount({ id, credential, email }: Account): LinkedAccount {
  return { account: id, credential: credential.id, email: email?.id };
}

export function checkLinkInForce(site: Site, link: LinkedAccount): Refusal | undefined {
  const { takenBy } = link;
  const account = site.accounts.get(link.account);
  const isUnchanged =
    (account?.status === "active" || isWaitingForApproval(site, link.account)) &&
    account?.credential.id === link.credential &&
    account.email?.id === link.email;
  const isBacked =
    takenBy === undefined || (!isShutOut(site, takenBy) && isAdministrator({ site, caller: takenBy }));
  return isUnchanged && isBacked ? undefined : DEAD_LINK;
}
