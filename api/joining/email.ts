import type { SignedInCaller } from "../../commands/decision.ts";
import { cleanAddress } from "../../commands/joining/addresses.ts";
import { DEAD_LINK, type LinkedAccount, linkedAccount } from "../../commands/joining/linked-account.ts";
import { setEmail } from "../../commands/joining/set-email.ts";
import { enqueueFresh } from "../../commands/joining/stale.ts";
import { notFound, orThrow, Refused } from "../../domain/refusal.ts";
import { isSameAddress } from "./address-book.ts";
import { countHourly } from "./hourly-limit.ts";
import { type Joined, join } from "./join.ts";
import { readLink, removeLinksTo } from "./links.ts";
import type { JoiningTools } from "./tools.ts";

/** Mails a link to the new address. The caller must have shown that they are the account's owner. */
export async function askToChangeEmail(
  tools: JoiningTools,
  caller: SignedInCaller,
  typed: string,
): Promise<void> {
  const { desk, mailer } = tools;
  const email = orThrow(cleanAddress(typed));
  const account = orThrow(desk.replica.site.accounts.get(caller.account) ?? notFound("account"));
  const what = "You have asked for too many mails; try again in an hour";
  orThrow(await countHourly(desk, "mailsPerHour", `account ${account.id}`, what));
  await mailer.queue(email, { type: "address", for: linkedAccount(account) }, account.id);
}

/** Uses a link that checks an address. A sign-up may name another login, if one of its names has been taken meanwhile. */
export async function confirmEmail(tools: JoiningTools, code: string, login?: string): Promise<Joined> {
  const purpose = await readLink(tools, code);
  if (!purpose || purpose.type === "reset") throw new Refused(DEAD_LINK);
  const { email } = purpose;
  if (purpose.type === "sign-up") {
    const renamed = login === undefined ? {} : { login, displayName: undefined };
    return orThrow(await join(tools, { ...purpose.applicant, ...renamed, email }));
  }
  const { account } = purpose.for;
  await changeEmail(tools, { account }, email, purpose.for);
  await removeLinksTo(tools, email);
  return { account };
}

/** Sets or removes the caller's address, and tells the one that it had. */
export async function changeEmail(
  { desk, addresses, mailer }: JoiningTools,
  caller: SignedInCaller,
  email: string | null,
  link?: LinkedAccount,
): Promise<void> {
  const old = await addresses.addressOf(caller.account);
  const result = await enqueueFresh(desk.writer, async () => {
    const facts = { ...(await addresses.holderOf(email ?? "")), link };
    return { caller, commands: [{ definition: setEmail, command: { type: "SetEmail", email }, facts }] };
  });
  orThrow(result);
  if (old === undefined || isSameAddress(email ?? undefined, old)) return;
  await mailer.queue(old, { type: "address-changed", account: caller.account }, caller.account);
}
