import type { Response } from "express";
import type { Account, AccountId } from "../../domain/accounts.ts";
import { isWaitingForApproval } from "../../domain/people/joining.ts";
import { isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import type { Desk } from "../desk.ts";
import type { Services } from "../services.ts";
import { COOKIE, cookieOptions } from "./credentials.ts";
import { checkCode } from "./second-factors.ts";
import { SIGN_IN_MS } from "./sign-ins.ts";

export interface Door extends Pick<Services, "signIns"> {
  readonly desk: Desk;
  readonly response: Response;
}

export const CODE_NEEDED = refuse(
  "unauthenticated",
  'This account has a second factor. Give its code too, as "code".',
  {
    field: "code",
    secondFactor: true,
  },
);

/**
 * Every way of signing in ends here, once it has shown whose the account is: a password, a sign-up, a link or single
 * sign-on. So none gets round a second factor. It sets the cookie, and gives the token.
 */
export async function admit(door: Door, id: AccountId, code?: string): Promise<{ token: string } | Refusal> {
  const { replica, vault } = door.desk;
  const account = replica.site.accounts.get(id);
  if (isWaitingForApproval(replica.site, id))
    return refuse("unauthenticated", "This account waits for approval.");
  if (account?.status !== "active") return refuse("unauthenticated", "This account is disabled.");
  const refusal = account.factor && (code ? await checkCode(vault.records, account, code) : CODE_NEEDED);
  if (isRefusal(refusal))
    return refusal.code === "invalid" ? { ...refusal, code: "unauthenticated" } : refusal;
  return { token: await beginSignIn(door, account) };
}

/** Also for the browser in which a member has just ended all their sign-ins, as a new password does. */
export async function beginSignIn({ signIns, response }: Door, account: Account): Promise<string> {
  const token = await signIns.begin(account, response.req.headers["user-agent"]);
  response.cookie(COOKIE, token, { ...cookieOptions(response.req), maxAge: SIGN_IN_MS });
  return token;
}
