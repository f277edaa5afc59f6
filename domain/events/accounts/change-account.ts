import type { Account, AccountId } from "../../accounts.ts";
import type { Site } from "../../site.ts";
import { type DecidedField, fieldOfAccount } from "../../undo/decided-field.ts";
import type { Telling } from "../telling.ts";

// What the events about an account have in common.

export interface OnAccount<Type extends string> {
  readonly type: Type;
  readonly account: AccountId;
}

/** For a change that must end the account's sign-ins, which raising its `epoch` does. */
export function changeAccount(site: Site, id: AccountId, change: Partial<Account>): void {
  const account = site.accounts.get(id);
  if (!account) throw new Error(`An event names the account ${id}, which was never created.`);
  site.accounts.set(id, { ...account, ...change, epoch: account.epoch + 1 });
}

export function decidesStatus({ account }: OnAccount<string>): DecidedField[] {
  return [fieldOfAccount(account, "status", ["AccountDisabled", "AccountEnabled", "SignUpApproved"])];
}

export function theAccount({ account }: OnAccount<string>, telling: Telling): string {
  const login = telling.login(account);
  return login ? `the account of ${login}` : `account ${account}, which is now erased`;
}
