import type { IntegrationEvent } from "../../../domain/events.ts";
import { integrationsFrom } from "../../../domain/integrations.ts";
import type { Site } from "../../../domain/site.ts";
import type { Obstacle } from "../conflicts.ts";
import { irreversible, type Reversal } from "./outcomes.ts";

const MADE_WITH_IT: Obstacle = {
  code: "conflict",
  detail: "Other keys or webhooks have been made with this key since, and would go on working.",
};

/** Making a key or a webhook is taken back by ending it. Nothing else is, as no old secret or address is kept. */
export function integrationReversal(site: Site, event: IntegrationEvent): Reversal {
  switch (event.type) {
    case "ApiKeyCreated": {
      const hasMadeOthers = integrationsFrom(site, ({ key }) => key === event.key).length > 0;
      return {
        step: { command: { type: "RevokeApiKey", key: event.key } },
        obstacles: hasMadeOthers ? [MADE_WITH_IT] : [],
      };
    }
    case "WebhookCreated":
      return { step: { command: { type: "RemoveWebhook", webhook: event.webhook } } };
    case "WebhookRedirected":
      return site.integrations.get(event.webhook)?.ended
        ? {}
        : irreversible("A webhook's old address is not kept. Give it the address again, or remove it.");
    case "ApiKeyRevoked":
      return irreversible("A revoked key cannot be brought back. Make a new one.");
    case "WebhookRemoved":
      return irreversible("A removed webhook cannot be brought back, as its secret is gone. Make a new one.");
  }
}
