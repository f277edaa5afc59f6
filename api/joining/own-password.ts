import type { Request } from "express";
import { isPasswordOf } from "../../commands/accounts/passwords.ts";
import type { SignedInCaller } from "../../commands/decision.ts";
import { orThrow, Refused, refuse } from "../../domain/refusal.ts";
import type { Desk } from "../desk.ts";
import type { Services } from "../services.ts";

interface Asking extends Pick<Services, "signIns"> {
  readonly desk: Desk;
  readonly caller: SignedInCaller;
  readonly request: Request;
}

/** An address can reset the password, so a borrowed browser or an API key must not be enough to change it. */
export async function checkOwnPassword(
  { desk, signIns, caller, request }: Asking,
  password: string,
): Promise<void> {
  const { site } = desk.replica;
  const login = site.people.get(caller.account)?.login ?? caller.account;
  const isRight = (): Promise<boolean> =>
    isPasswordOf(desk.vault, site.accounts.get(caller.account), password);
  if (orThrow(await signIns.throttle.attempt(request.ip ?? "", login, isRight))) return;
  throw new Refused(refuse("forbidden", "That is not your current password.", { field: "current" }));
}
