import type { Authorship } from "../../change.ts";
import { type Integration, makerOf } from "../../integrations.ts";
import type { Site } from "../../site.ts";
import type { ContentRef } from "../../tree/node.ts";
import type { OnAccount } from "../accounts/change-account.ts";
import { none } from "../descriptor.ts";
import type { Telling } from "../telling.ts";

// What the events about API keys and webhooks have in common. The making of one is taken back by ending
// it. Nothing else is, as no old secret or address is kept.

/** `account` is whose rights the key or webhook has. */
interface Labelled<Type extends string> extends OnAccount<Type> {
  /** A key's name or a webhook's host, in the vault. */
  readonly label?: ContentRef;
}

export interface ApiKeyEvent<Type extends string> extends Labelled<Type> {
  readonly key: string;
}

export interface WebhookEvent<Type extends string> extends Labelled<Type> {
  readonly webhook: string;
}

type IntegrationEvent = ApiKeyEvent<string> | WebhookEvent<string>;

export const ABOUT_AN_INTEGRATION = {
  about: "site",
  access: [],
  content: ({ label }: IntegrationEvent): ContentRef[] => (label ? [label] : []),
  diff: none,
  decides: none,
} as const;

export function addMaker(site: Site, event: IntegrationEvent, by: Authorship): void {
  const integration = labelled(site, event, by);
  site.integrations.set(integration.id, { ...integration, makers: [...integration.makers, makerOf(by)] });
}

export function markEnded(site: Site, event: IntegrationEvent, by: Authorship): void {
  const integration = labelled(site, event, by);
  site.integrations.set(integration.id, { ...integration, ended: true });
}

/** Only administrators read these events, so a sentence may hold the key's name or the webhook's host. */
export async function labelOf(event: IntegrationEvent, { site, text }: Telling): Promise<string | undefined> {
  const content = event.label?.id ?? site.integrations.get(idOf(event))?.labels.at(-1)?.content;
  return content === undefined ? undefined : text(content);
}

function idOf(event: IntegrationEvent): string {
  return "key" in event ? event.key : event.webhook;
}

function labelled(site: Site, event: IntegrationEvent, by: Authorship): Integration {
  const [id, { account, label }] = [idOf(event), event];
  const kind = "key" in event ? "key" : "webhook";
  const old = site.integrations.get(id) ?? { id, kind, account, makers: [], labels: [] };
  return label ? { ...old, labels: [...old.labels, { content: label.id, writer: by.actor }] } : old;
}
