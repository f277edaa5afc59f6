import type { Prepared } from "../../commands/decision.ts";
import { setEmail } from "../../commands/joining/set-email.ts";
import { signUp } from "../../commands/joining/sign-up.ts";
import { enqueueFresh } from "../../commands/joining/stale.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { isWaitingForApproval } from "../../domain/people/joining.ts";
import { isRefusal, type Refusal } from "../../domain/refusal.ts";
import { nextNumber } from "../../domain/site.ts";
import type { Applicant } from "../mail/mail-records.ts";
import { networkOf } from "../sign-in/network.ts";
import { countHourly } from "./hourly-limit.ts";
import { removeLinksTo } from "./links.ts";
import type { JoiningTools } from "./tools.ts";

export interface Newcomer extends Applicant {
  /** The id that `readInvitation` gives. */
  readonly invitation?: string;
  /** An address that is known to be theirs. */
  readonly email?: string;
  /** The address is left out if another account has it. Otherwise that refuses the sign-up. */
  readonly isEmailOptional?: boolean;
  /** More commands for the same change, with the new account as their caller. */
  readonly also?: readonly Prepared[];
  readonly dryRun?: boolean;
}

export interface Joined {
  readonly account: AccountId;
  readonly waitsFor?: "approval";
}

/** Every way of making one's own account ends here, under the site's rule about signing up. */
export async function join(tools: JoiningTools, newcomer: Newcomer): Promise<Joined | Refusal> {
  const { desk, addresses } = tools;
  const { login, displayName, invitation, passwordHash, email, also = [], dryRun } = newcomer;
  let account = "";
  const result = await enqueueFresh(desk.writer, async () => {
    const command = { type: "SignUp", login, displayName, invitation };
    const commands: Prepared[] = [{ definition: signUp, command, facts: passwordHash }];
    const facts = email === undefined ? undefined : await addresses.holderOf(email);
    if (facts && !(facts.holder && newcomer.isEmailOptional)) {
      commands.push({ definition: setEmail, command: { type: "SetEmail", email }, facts });
    }
    account = String(nextNumber(desk.replica.site, "account"));
    return { caller: { account }, commands: [...commands, ...also], dryRun };
  });
  if (isRefusal(result)) return result;
  if (email !== undefined && !dryRun) await removeLinksTo(tools, email);
  return { account, waitsFor: isWaitingForApproval(desk.replica.site, account) ? "approval" : undefined };
}

/** `from` is the address of the request. */
export function countSignUp({ desk }: JoiningTools, from: string): Promise<Refusal | undefined> {
  const what = "Too many sign-ups have come from your network; try again in an hour";
  return countHourly(desk, "signUpsPerHour", networkOf(from), what);
}
