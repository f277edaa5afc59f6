import { isRefusal } from "../../domain/refusal.ts";
import { type Decision, defineCommand } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { findToAdminister } from "./administer.ts";
import { EndKeys, waysBackIn } from "./ways-back-in.ts";

export const disableAccount = defineCommand({
  schema: commandSchema("DisableAccount", "Ends an account's sign-ins, and allows no new ones.", {
    account: AccountName,
    endKeys: EndKeys,
  }),

  decide(context, command): Decision {
    const account = findToAdminister(context, command.account, "Disabling an account");
    if (isRefusal(account)) return account;
    const { events, report } = waysBackIn(context.site, account.id, command.endKeys);
    if (account.status === "disabled") return { events, report };
    return { events: [{ type: "AccountDisabled", account: account.id }, ...events], report };
  },
});
