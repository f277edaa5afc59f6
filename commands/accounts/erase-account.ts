import { isRefusal } from "../../domain/refusal.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { findToAdminister } from "./administer.ts";

export const eraseAccount = defineCommand({
  schema: commandSchema(
    "EraseAccount",
    "Erases a person's details and all that they wrote or uploaded. It cannot be undone.",
    { account: AccountName },
  ),

  decide(context, command): Decision {
    const account = findToAdminister(context, command.account, "Erasing an account");
    if (isRefusal(account)) return account.code === "erased" ? accept() : account;
    return accept({ type: "AccountErased", account: account.id });
  },
});
