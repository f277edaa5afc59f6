import { Type } from "typebox";
import { notFound } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { accept, type Decision, defineCommand } from "../decision.ts";
import { type IntegrationRecord, isInForce } from "../ports/integration-records.ts";
import { commandSchema } from "../schema.ts";
import { keepLabel, webhookLabel } from "./label.ts";

/**
 * Whoever gives a webhook another address gets its events, just as if they had made it. Only
 * `PATCH /webhooks/{id}` sends this command, and it then stores the address.
 */
export const redirectWebhook = defineCommand({
  schema: commandSchema("RedirectWebhook", "Records that a webhook got another address.", {
    url: Type.String(),
  }),

  decide(context, { url }, hook: IntegrationRecord): Decision {
    const denial = needAdministrator(context, "Changing a webhook");
    if (denial) return denial;
    if (!isInForce(context.site, hook)) return notFound("webhook");
    const label = keepLabel(context, hook.account, webhookLabel(url));
    return accept({ type: "WebhookRedirected", webhook: hook.id, account: hook.account, label });
  },
});
