import type { Desk } from "../../api/desk.ts";
import { randomPassword } from "../../commands/accounts/passwords.ts";
import { FOUNDER } from "../../domain/accounts.ts";
import { orThrow } from "../../domain/refusal.ts";
import { NETWORK, ROLES } from "./network.ts";

export interface DemoSignIn {
  readonly login: string;
  readonly password: string;
  readonly role: string;
}

/** Fills a new site through ordinary commands, each under the rights of the account that sends it. */
export async function fillWithDemo({ changes, replica }: Desk): Promise<DemoSignIn[]> {
  const signIns = ROLES.map((account) => ({ ...account, password: randomPassword() }));
  const accounts = signIns.map(({ login, password, displayName }) => ({
    type: "CreateAccount",
    login,
    password,
    displayName,
  }));
  orThrow(
    await changes.submit({
      caller: { account: FOUNDER },
      commands: accounts,
      reason: "Accounts for the demo",
    }),
  );
  for (const { by, ...change } of NETWORK) {
    orThrow(await changes.submit({ caller: { account: replica.site.logins.get(by) ?? "" }, ...change }));
  }
  return signIns.map(({ login, password, role }) => ({ login, password, role }));
}
