import type { Vault } from "../../commands/ports/vault.ts";
import type { IntegrationEvent } from "../../domain/events.ts";
import type { Site } from "../../domain/site.ts";

/** Only administrators read these events, so a sentence may hold the key's name or the webhook's host. */
export async function integrationSentence(
  { site, vault }: { readonly site: Site; readonly vault: Vault },
  event: IntegrationEvent,
  account: string,
): Promise<string> {
  const id = "key" in event ? event.key : event.webhook;
  const content = event.label?.id ?? site.integrations.get(id)?.labels.at(-1)?.content;
  const label = content === undefined ? undefined : (await vault.texts([content])).get(content);
  const key = `the API key ${label === undefined ? id : `"${label}"`}`;
  const webhook = `webhook ${label === undefined ? id : `to ${label}`}`;
  switch (event.type) {
    case "ApiKeyCreated":
      return `Made ${key} for ${account}`;
    case "ApiKeyRevoked":
      return `Revoked ${key} of ${account}`;
    case "WebhookCreated":
      return `Made the ${webhook}, with the rights of ${account}`;
    case "WebhookRedirected":
      return `Gave a webhook with the rights of ${account} a new address${label ? ` at ${label}` : ""}`;
    case "WebhookRemoved":
      return `Removed the ${webhook}, which had the rights of ${account}`;
  }
}
