import { hashPassword } from "../../commands/accounts/passwords.ts";
import type { SignedInCaller } from "../../commands/decision.ts";
import { findAccount } from "../../commands/find.ts";
import { cleanAddress } from "../../commands/joining/addresses.ts";
import { DEAD_LINK, linkedAccount } from "../../commands/joining/linked-account.ts";
import { resetPassword, takeResetLink } from "../../commands/joining/reset-password.ts";
import { enqueueFresh } from "../../commands/joining/stale.ts";
import { orThrow, Refused } from "../../domain/refusal.ts";
import { foldName } from "../../domain/tree/names.ts";
import { putInHistory } from "../integrations.ts";
import { networkOf } from "../sign-in/network.ts";
import { countHourly } from "./hourly-limit.ts";
import { makeLink, readLink } from "./links.ts";
import type { JoiningTools } from "./tools.ts";

/** It does the same work for every address. Whether there is an account only counts when the mail is due. */
export async function askForReset(tools: JoiningTools, typed: string, from: string): Promise<void> {
  const email = orThrow(cleanAddress(typed));
  if (await countHourly(tools.desk, "resetsPerHour", networkOf(from), "Too many resets")) return;
  const { holder } = await tools.addresses.holderOf(email);
  await tools.mailer.queue(email, { type: "reset" }, holder);
}

/** It ends the account's sign-ins and begins none, so the member still has to pass any second factor. */
export async function confirmReset(tools: JoiningTools, code: string, password: string): Promise<void> {
  const purpose = await readLink(tools, code);
  if (purpose?.type !== "reset") throw new Refused(DEAD_LINK);
  const facts = { link: purpose.for, passwordHash: await hashPassword(password) };
  const change = {
    caller: { account: purpose.for.account },
    commands: [{ definition: resetPassword, command: { type: "ResetPassword" }, facts }],
    reason: purpose.for.takenBy
      ? "By a reset link that an administrator passed on"
      : "By a mailed reset link",
  };
  orThrow(await enqueueFresh(tools.desk.writer, () => change));
}

/** For an administrator to pass on. History records that they had it. */
export async function takeLinkToReset(
  tools: JoiningTools,
  caller: SignedInCaller,
  name: string,
): Promise<string> {
  const { desk } = tools;
  const command = { type: "TakeResetLink", account: name };
  await putInHistory({ desk, caller }, { definition: takeResetLink, command });
  const account = orThrow(findAccount({ site: desk.replica.site, caller }, name));
  const takenBy = { account: caller.account, ...(caller.key !== undefined && { key: caller.key }) };
  return makeLink(tools, { type: "reset", for: { ...linkedAccount(account), takenBy } });
}

/** Tells an imported member of their account, if it has an address. */
export async function welcomeMember({ desk, addresses, mailer }: JoiningTools, login: string): Promise<void> {
  const account = desk.replica.site.logins.get(foldName(login));
  const address = account && (await addresses.addressOf(account));
  if (address) await mailer.queue(address, { type: "welcome" }, account);
}
