import { integrationsFrom } from "../../integrations.ts";
import type { Obstacle } from "../../undo/conflicts.ts";
import { irreversible, send } from "../../undo/reversal.ts";
import type { SiteEventDescriptor } from "../descriptor.ts";
import { CONTENT, ID, optional } from "../field-schemas.ts";
import type { Telling } from "../telling.ts";
import { ABOUT_AN_INTEGRATION, type ApiKeyEvent, addMaker, labelOf, markEnded } from "./integration-event.ts";

const fields = { key: ID, account: ID, label: optional(CONTENT) };

const MADE_WITH_IT: Obstacle = {
  code: "conflict",
  detail: "Other keys or webhooks have been made with this key since, and would go on working.",
};

export const apiKeyCreated: SiteEventDescriptor<ApiKeyEvent<"ApiKeyCreated">> = {
  ...ABOUT_AN_INTEGRATION,
  type: "ApiKeyCreated",
  description: "An API key was made for an account.",
  fields,
  evolve: addMaker,
  sentence: async (event, telling) =>
    `Made ${await theKey(event, telling)} for ${telling.account(event.account)}`,
  reverse({ key }, { site }) {
    const hasMadeOthers = integrationsFrom(site, (maker) => maker.key === key).length > 0;
    return { ...send("RevokeApiKey", { key }), obstacles: hasMadeOthers ? [MADE_WITH_IT] : [] };
  },
};

export const apiKeyRevoked: SiteEventDescriptor<ApiKeyEvent<"ApiKeyRevoked">> = {
  ...ABOUT_AN_INTEGRATION,
  type: "ApiKeyRevoked",
  description: "An API key was ended.",
  fields,
  evolve: markEnded,
  sentence: async (event, telling) =>
    `Revoked ${await theKey(event, telling)} of ${telling.account(event.account)}`,
  reverse: () => irreversible("A revoked key cannot be brought back. Make a new one."),
};

async function theKey(event: ApiKeyEvent<string>, telling: Telling): Promise<string> {
  const label = await labelOf(event, telling);
  return `the API key ${label === undefined ? event.key : `"${label}"`}`;
}
