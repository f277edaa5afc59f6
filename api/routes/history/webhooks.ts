import { randomBytes } from "node:crypto";
import { Type } from "typebox";
import { newId } from "../../../commands/content.ts";
import { findAccount } from "../../../commands/find.ts";
import { createWebhook } from "../../../commands/integrations/create-webhook.ts";
import { redirectWebhook } from "../../../commands/integrations/redirect-webhook.ts";
import { WEBHOOKS } from "../../../commands/ports/integration-records.ts";
import { notFound, orThrow, type Refusal, refuse } from "../../../domain/refusal.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { listOf } from "../../../projections/resources.ts";
import { hashAt } from "../../feed/bookmarks.ts";
import { subscriptionOf } from "../../feed/subscription.ts";
import { checkPosition } from "../../http/moments.ts";
import { type Call, Done, paged, pagingOf, route } from "../../http/route.ts";
import { endIntegration, makeIntegration, putInHistory } from "../../integrations.ts";
import { DeliveryResource, WebhookResource } from "../../resources.ts";
import { presentWebhook } from "../../webhooks/present-webhook.ts";
import { rewoundTo } from "../../webhooks/rewind.ts";
import { parseTarget } from "../../webhooks/targets.ts";
import type { Webhook } from "../../webhooks/webhook.ts";

const Url = Type.String({ maxLength: 2000 });
const Position = Type.Integer({ minimum: 0 });
/** A change by an administrator is a reason to try again at once. */
const TRY_NOW = { failures: 0, retryAt: undefined };
const REPLAY_FIRST = refuse(
  "log-rewound",
  "The log no longer holds what this webhook was sent. Replay it from the position that the log went back to.",
);
const UNUSED = { paused: false, sent: [], replays: 0, failures: 0, deliveries: [] };

export const webhookRoutes = [
  route({
    method: "post",
    path: "/webhooks",
    summary: "Makes a webhook. Its signing secret is shown this once.",
    access: "administrator",
    body: Type.Object(
      {
        url: Url,
        account: Type.Optional(Type.String({ description: "Whose rights it has; the caller's by default." })),
        under: Type.Optional(Type.String({ description: "A node's id or path." })),
        types: Type.Optional(Type.Array(Type.String(), { minItems: 1, maxItems: 100 })),
        after: Type.Optional(Type.Integer({ minimum: 0, description: "Where to start; now by default." })),
      },
      { additionalProperties: false },
    ),
    result: Type.Object({ ...WebhookResource.properties, secret: Type.String() }),
    async handle(call) {
      const { desk, deliverer, caller, reading, body } = call;
      const url = orThrow(parseTarget(body.url, deliverer.posting)).href;
      await desk.writer.refresh();
      const { after } = body;
      if (after !== undefined) await checkPosition(desk, "after", after);
      const account = orThrow(findAccount(reading, body.account ?? caller.account)).id;
      const { under, types } = subscriptionOf(desk, reading, body);
      const [id, secret] = [newId(), `whsec_${randomBytes(32).toString("base64")}`];
      const settings = { account, url, under, types };
      const command = { type: "CreateWebhook", webhook: id, ...settings, after };
      const hook = await makeIntegration<Webhook>(call, {
        making: { definition: createWebhook, command },
        filed: { shelf: WEBHOOKS, key: id },
        record: (common, position) => ({
          ...common,
          ...settings,
          ...UNUSED,
          id,
          secret,
          after: after ?? position,
        }),
      });
      deliverer.nudge();
      return { ...presentWebhook(call.desk, hook), secret };
    },
  }),

  route({
    method: "get",
    path: "/webhooks",
    summary: "The webhooks, and how far each has got.",
    access: "administrator",
    query: paged,
    result: listOf(WebhookResource),
    async handle(call) {
      await call.desk.writer.refresh();
      const hooks = (await call.deliverer.shelf.all()).map((hook) => presentWebhook(call.desk, hook));
      return pageOfItems(hooks, pagingOf(call), ({ id }) => id);
    },
  }),

  route({
    method: "get",
    path: "/webhooks/{id}",
    summary: "One webhook.",
    access: "administrator",
    result: WebhookResource,
    handle: async (call) => presentWebhook(call.desk, await hookOf(call)),
  }),

  route({
    method: "patch",
    path: "/webhooks/{id}",
    summary: "Pauses or resumes a webhook, or gives it another address.",
    access: "administrator",
    body: Type.Object(
      { paused: Type.Optional(Type.Boolean()), url: Type.Optional(Url) },
      { additionalProperties: false },
    ),
    result: WebhookResource,
    async handle(call) {
      const { paused, url } = call.body;
      const target = url === undefined ? undefined : orThrow(parseTarget(url, call.deliverer.posting)).href;
      const facts = await hookOf(call);
      const isRewound = facts.pausedBecause === "log-rewound";
      if (isRewound && paused === false) return REPLAY_FIRST;
      const moved = target !== undefined && target !== facts.url && { url: target };
      // History comes first, so that no event goes to an address whose giver it does not know.
      if (moved) {
        const command = { type: "RedirectWebhook", ...moved };
        await putInHistory(call, { definition: redirectWebhook, command, facts });
      }
      const pause = paused !== undefined && !isRewound && { paused, pausedBecause: undefined };
      return change(call, () => ({ ...TRY_NOW, ...pause, ...moved }));
    },
  }),

  route({
    method: "post",
    path: "/webhooks/{id}/replay",
    summary: "Delivers again from just after a position.",
    access: "administrator",
    body: Type.Object({ after: Position }, { additionalProperties: false }),
    result: WebhookResource,
    async handle(call) {
      const { after } = call.body;
      await checkPosition(call.desk, "after", after);
      await hookOf(call);
      const seen = { position: after, hash: await hashAt(call.desk, after) };
      return change(call, (hook) => {
        const isRewound = hook.pausedBecause === "log-rewound";
        const resumed = isRewound && { ...rewoundTo(hook, after), paused: false, pausedBecause: undefined };
        return { ...TRY_NOW, ...resumed, after, seen, sent: [], replays: hook.replays + 1 };
      });
    },
  }),

  route({
    method: "get",
    path: "/webhooks/{id}/deliveries",
    summary: "A webhook's latest 50 attempts, newest first.",
    access: "administrator",
    query: paged,
    result: listOf(DeliveryResource),
    async handle(call) {
      const { items, next } = pageOfItems(
        [...(await hookOf(call)).deliveries.entries()],
        pagingOf(call),
        ([index]) => index,
      );
      return { items: items.map(([, delivery]) => delivery), next };
    },
  }),

  route({
    method: "delete",
    path: "/webhooks/{id}",
    summary: "Removes a webhook.",
    access: "administrator",
    result: Done,
    handle: (call) => endIntegration(call, { type: "RemoveWebhook", webhook: call.param("id") }, "webhook"),
  }),
];

async function hookOf({ desk, deliverer, param }: Call): Promise<Webhook> {
  // It may just have been made or removed through another process.
  await desk.writer.refresh();
  return orThrow((await deliverer.shelf.get(param("id"))) ?? notFound("webhook"));
}

async function change(
  call: Call,
  changed: (hook: Webhook) => Partial<Webhook>,
): Promise<WebhookResource | Refusal> {
  const hook = await call.deliverer.shelf.update(call.param("id"), changed);
  call.deliverer.nudge();
  return hook ? presentWebhook(call.desk, hook) : notFound("webhook");
}
