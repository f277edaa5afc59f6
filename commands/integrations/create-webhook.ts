import { Type } from "typebox";
import { isRefusal } from "../../domain/refusal.ts";
import { findToAdminister } from "../accounts/administer.ts";
import { type Decision, defineCommand, made } from "../decision.ts";
import { AccountName, commandSchema } from "../schema.ts";
import { keepLabel, webhookLabel } from "./label.ts";

/** Only `POST /webhooks` sends this. That route makes the secret itself, since a command's result may go in the log. */
export const createWebhook = defineCommand({
  schema: commandSchema("CreateWebhook", "Records the making of a webhook.", {
    webhook: Type.String(),
    account: AccountName,
    url: Type.String(),
    under: Type.Optional(Type.String()),
    types: Type.Optional(Type.Array(Type.String())),
    after: Type.Optional(Type.Integer()),
  }),

  decide(context, { webhook, url, under, types, after, ...command }): Decision {
    const account = findToAdminister(context, command.account, "Making a webhook");
    if (isRefusal(account)) return account;
    const label = keepLabel(context, account.id, webhookLabel(url));
    return made(webhook, [
      { type: "WebhookCreated", webhook, account: account.id, label, under, types, after },
    ]);
  },
});
