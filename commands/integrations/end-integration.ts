import { Type } from "typebox";
import type { AccountId } from "../../domain/accounts.ts";
import type { EventOf } from "../../domain/events.ts";
import { hasEnded, type Integration } from "../../domain/integrations.ts";
import { notFound } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { accept, type Context, type Decision, defineCommand } from "../decision.ts";
import { type IntegrationRecord, keyRecords, WEBHOOKS } from "../ports/integration-records.ts";
import { commandSchema } from "../schema.ts";
import { keepLabel, webhookLabel } from "./label.ts";

const ENDING = "Ending an API key or a webhook";

/** A key or a webhook of format 1, which only its record tells of. */
type Unlogged = { readonly account: AccountId; readonly label: string } | undefined;

export const revokeApiKey = defineCommand({
  schema: commandSchema("RevokeApiKey", "Ends an API key. It cannot be undone.", {
    key: Type.String({ description: "The key's id, not the key itself." }),
  }),

  async prepare(context, { key }, vault) {
    const denial = needAdministrator(context, ENDING);
    if (denial || context.site.integrations.get(key)) return denial;
    const record = (await keyRecords(vault.records)).find(({ value }) => value.id === key)?.value;
    return record?.name === undefined ? undefined : { account: record.account, label: record.name };
  },

  decide: (context, { key }, unlogged: Unlogged) => end(context, { kind: "key", id: key }, unlogged),
});

export const removeWebhook = defineCommand({
  schema: commandSchema("RemoveWebhook", "Ends a webhook. It cannot be undone.", {
    webhook: Type.String({ description: "The webhook's id." }),
  }),

  async prepare(context, { webhook }, vault) {
    const denial = needAdministrator(context, ENDING);
    if (denial || context.site.integrations.get(webhook)) return denial;
    const record = await vault.records.get<IntegrationRecord & { url: string }>(WEBHOOKS, webhook);
    return record && !record.v ? { account: record.account, label: webhookLabel(record.url) } : undefined;
  },

  decide: (context, { webhook }, unlogged: Unlogged) =>
    end(context, { kind: "webhook", id: webhook }, unlogged),
});

export function endingOf({
  kind,
  id,
  account,
}: Pick<Integration, "kind" | "id" | "account">): EventOf<"ApiKeyRevoked" | "WebhookRemoved"> {
  return kind === "key"
    ? { type: "ApiKeyRevoked", key: id, account }
    : { type: "WebhookRemoved", webhook: id, account };
}

function end(context: Context, wanted: Pick<Integration, "kind" | "id">, unlogged: Unlogged): Decision {
  const denial = needAdministrator(context, ENDING);
  if (denial) return denial;
  const known = context.site.integrations.get(wanted.id);
  if (known?.kind === wanted.kind) return hasEnded(context.site, known) ? accept() : accept(endingOf(known));
  if (!unlogged || context.site.accounts.get(unlogged.account)?.status === "erased") {
    return notFound(wanted.kind);
  }
  // Its record is about to go, so this is the last chance to keep what history can call it.
  const { account, label } = unlogged;
  return accept({ ...endingOf({ ...wanted, account }), label: keepLabel(context, account, label) });
}
