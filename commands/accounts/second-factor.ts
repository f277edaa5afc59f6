import { isRefusal } from "../../domain/refusal.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { findToAdminister } from "./administer.ts";

export const removeSecondFactor = defineCommand({
  schema: commandSchema(
    "RemoveSecondFactor",
    "Takes a lost second factor off an account, and ends its sign-ins.",
    {
      account: AccountName,
    },
  ),

  decide(context, command): Decision {
    const account = findToAdminister(context, command.account, "Removing a second factor");
    if (isRefusal(account)) return account;
    return account.factor ? accept({ type: "SecondFactorRemoved", account: account.id }) : accept();
  },
});

/** It is in no registry: only a member's own page sends it, once they have proved who they are. `null` turns it off. */
export const setOwnSecondFactor = defineCommand({
  schema: commandSchema("SetOwnSecondFactor", "Turns the caller's second factor on or off.", {}),

  decide({ caller: { account } }, _, factor: string | null): Decision {
    return accept(
      factor ? { type: "SecondFactorSet", account, factor } : { type: "SecondFactorRemoved", account },
    );
  },
});
