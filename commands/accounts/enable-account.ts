import { isWaitingForApproval } from "../../domain/people/joining.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { findToAdminister } from "./administer.ts";

export const enableAccount = defineCommand({
  schema: commandSchema("EnableAccount", "Lets a disabled account sign in again.", { account: AccountName }),

  decide(context, command): Decision {
    const account = findToAdminister(context, command.account, "Enabling an account");
    if (isRefusal(account)) return account;
    if (isWaitingForApproval(context.site, account.id))
      return accept({ type: "SignUpApproved", account: account.id });
    return account.status === "active" ? accept() : accept({ type: "AccountEnabled", account: account.id });
  },
});
