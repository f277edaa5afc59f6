import type { NodeId } from "../../tree/node.ts";
import { irreversible, send } from "../../undo/reversal.ts";
import type { SiteEventDescriptor } from "../descriptor.ts";
import { CONTENT, ID, INTEGER, optional, TEXT } from "../field-schemas.ts";
import type { Telling } from "../telling.ts";
import {
  ABOUT_AN_INTEGRATION,
  addMaker,
  labelOf,
  markEnded,
  type WebhookEvent,
} from "./integration-event.ts";

export interface WebhookCreated extends WebhookEvent<"WebhookCreated"> {
  readonly under?: NodeId;
  readonly types?: readonly string[];
  readonly after?: number;
}

const fields = { webhook: ID, account: ID, label: optional(CONTENT) };

export const webhookCreated: SiteEventDescriptor<WebhookCreated> = {
  ...ABOUT_AN_INTEGRATION,
  type: "WebhookCreated",
  description: "A webhook was made with an account's rights.",
  fields: {
    ...fields,
    under: optional(ID),
    types: optional({ type: "array", items: TEXT }),
    after: optional({ ...INTEGER, description: "Where it was told to start." }),
  },
  evolve: addMaker,
  sentence: async (event, telling) =>
    `Made ${await theWebhook(event, telling)}, with the rights of ${telling.account(event.account)}`,
  reverse: ({ webhook }) => send("RemoveWebhook", { webhook }),
};

export const webhookRedirected: SiteEventDescriptor<WebhookEvent<"WebhookRedirected">> = {
  ...ABOUT_AN_INTEGRATION,
  type: "WebhookRedirected",
  description: "A webhook got another address.",
  fields,
  evolve: addMaker,
  async sentence(event, telling) {
    const host = await labelOf(event, telling);
    const owner = telling.account(event.account);
    return `Gave a webhook with the rights of ${owner} a new address${host ? ` at ${host}` : ""}`;
  },
  reverse: ({ webhook }, { site }) =>
    site.integrations.get(webhook)?.ended
      ? {}
      : irreversible("A webhook's old address is not kept. Give it the address again, or remove it."),
};

export const webhookRemoved: SiteEventDescriptor<WebhookEvent<"WebhookRemoved">> = {
  ...ABOUT_AN_INTEGRATION,
  type: "WebhookRemoved",
  description: "A webhook was ended.",
  fields,
  evolve: markEnded,
  sentence: async (event, telling) =>
    `Removed ${await theWebhook(event, telling)}, which had the rights of ${telling.account(event.account)}`,
  reverse: () =>
    irreversible("A removed webhook cannot be brought back, as its secret is gone. Make a new one."),
};

async function theWebhook(event: WebhookEvent<string>, telling: Telling): Promise<string> {
  const host = await labelOf(event, telling);
  return `the webhook ${host === undefined ? event.webhook : `to ${host}`}`;
}
