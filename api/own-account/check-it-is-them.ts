import type { Request } from "express";
import { hasPassword, isPasswordOf } from "../../commands/accounts/passwords.ts";
import { sha256Of } from "../../commands/content.ts";
import type { SignedInCaller } from "../../commands/decision.ts";
import type { Account } from "../../domain/accounts.ts";
import { forbidden, isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import type { Desk } from "../desk.ts";
import type { Services } from "../services.ts";
import { tokenOf } from "../sign-in/credentials.ts";
import { signInsOf } from "./own-sign-ins.ts";

const FRESH_MS = 10 * 60_000;

export interface Member extends Pick<Services, "signIns"> {
  readonly desk: Desk;
  readonly caller: SignedInCaller;
  readonly request: Request;
}

export function accountOf({ desk, caller }: Pick<Member, "desk" | "caller">): Account {
  return desk.replica.site.accounts.get(caller.account) as Account;
}

/** A browser that was left open must not be enough to take an account over. Without a password, a fresh sign-in is the proof. */
export async function checkItIsThem(member: Member, password: string): Promise<Refusal | undefined> {
  const { desk, caller, request, signIns } = member;
  const account = accountOf(member);
  if (caller.key) return forbidden("An API key cannot change how its account signs in.");
  if (await hasPassword(desk.vault, account)) {
    const login = desk.replica.site.people.get(account.id)?.login ?? account.id;
    const outcome = await signIns.throttle.attempt(request.ip ?? "", login, () =>
      isPasswordOf(desk.vault, account, password),
    );
    if (isRefusal(outcome)) return outcome;
    return outcome
      ? undefined
      : refuse("forbidden", "That is not your current password.", { field: "current" });
  }
  const own = (await signInsOf(desk.vault.records, account)).find(
    ({ id }) => id === sha256Of(tokenOf(request) ?? ""),
  );
  if (own && Date.now() - Date.parse(own.began) < FRESH_MS) return undefined;
  return forbidden("To show that it is you, sign out and in again. Then do this within ten minutes.");
}
