import { isRefusal } from "../../domain/refusal.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { findToAdminister } from "./administer.ts";

export const disableAccount = defineCommand({
  schema: commandSchema("DisableAccount", "Ends an account's sign-ins, and allows no new ones.", {
    account: AccountName,
  }),

  decide(context, command): Decision {
    const account = findToAdminister(context, command.account, "Disabling an account");
    if (isRefusal(account)) return account;
    return account.status === "disabled"
      ? accept()
      : accept({ type: "AccountDisabled", account: account.id });
  },
});
