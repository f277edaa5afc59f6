import type { Account } from "../../domain/accounts.ts";
import { isRefusal, type Refusal, refuse } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import type { Context } from "../decision.ts";
import { findAccount } from "../find.ts";

/** Rights come first here, so that nobody else learns which logins exist. */
export function findToAdminister(context: Context, name: string | number, doing: string): Account | Refusal {
  const account = needAdministrator(context, doing) ?? findAccount(context, name);
  if (isRefusal(account) || account.status !== "erased") return account;
  return refuse("erased", "This account has been erased, and cannot be used again.");
}
