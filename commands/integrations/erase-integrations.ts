import type { LoggedEvent } from "../../domain/change.ts";
import { isEditorEvent } from "../../domain/events.ts";
import type { Site } from "../../domain/site.ts";
import { removeEndedRecords } from "../ports/integration-records.ts";
import type { Vault } from "../ports/vault.ts";

/**
 * The eraser's part for keys and webhooks. An ended one loses its record. A key's name or a webhook's
 * host can name the account that it is for, which is its author, or whoever wrote it: it goes with either.
 */
export async function eraseIntegrations(
  site: Site,
  vault: Vault,
  events: readonly LoggedEvent[],
): Promise<void> {
  if (events.some(({ event }) => event.type === "ApiKeyRevoked" || event.type === "WebhookRemoved")) {
    await removeEndedRecords(site, vault.records);
  }
  for (const { event } of events) {
    if (isEditorEvent(event) || event.type !== "AccountErased") continue;
    const labels = site.integrations.values().flatMap((integration) => integration.labels);
    const theirs = labels.filter(({ writer }) => writer === event.account).map(({ content }) => content);
    if (theirs.length > 0) await vault.erase(theirs);
  }
}
