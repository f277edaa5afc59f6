import { Type } from "typebox";
import { isRefusal } from "../../domain/refusal.ts";
import { findToAdminister } from "../accounts/administer.ts";
import { type Decision, defineCommand, made } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { keepLabel } from "./label.ts";

/** Only `POST /keys` sends this. That route makes the secret itself, since a command's result may go in the log. */
export const createApiKey = defineCommand({
  schema: commandSchema("CreateApiKey", "Records the making of an API key.", {
    key: Type.String(),
    account: AccountName,
    name: Type.String(),
  }),

  decide(context, { key, name, ...command }): Decision {
    const account = findToAdminister(context, command.account, "Making an API key");
    if (isRefusal(account)) return account;
    const label = keepLabel(context, account.id, name);
    return made(key, [{ type: "ApiKeyCreated", key, account: account.id, label }]);
  },
});
