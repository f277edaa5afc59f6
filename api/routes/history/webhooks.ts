import { randomBytes } from "node:crypto";
import { Type } from "typebox";
import { newId } from "../../../commands/content.ts";
import { findAccount } from "../../../commands/find.ts";
import { notFound, orThrow, type Refusal } from "../../../domain/refusal.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import { listOf } from "../../../projections/resources.ts";
import { subscriptionOf } from "../../feed/subscription.ts";
import { checkPosition } from "../../http/moments.ts";
import { type Call, Done, paged, pagingOf, route } from "../../http/route.ts";
import { DeliveryResource, WebhookResource } from "../../resources.ts";
import { parseTarget } from "../../webhooks/targets.ts";
import type { Webhook } from "../../webhooks/webhook.ts";

const Url = Type.String({ maxLength: 2000 });
const Position = Type.Integer({ minimum: 0 });
/** A change by an administrator is a reason to try again at once. */
const TRY_NOW = { failures: 0, retryAt: undefined };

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
      const { after = desk.replica.head.position } = body;
      await checkPosition(desk, "after", after);
      const account = orThrow(findAccount(reading, body.account ?? caller.account)).id;
      const { under, types } = subscriptionOf(desk, reading, body);
      const secret = `whsec_${randomBytes(32).toString("base64")}`;
      const fresh = {
        id: newId(),
        createdAt: new Date().toISOString(),
        paused: false,
        sent: [],
        replays: 0,
        failures: 0,
      };
      const hook: Webhook = { ...fresh, url, account, under, types, secret, after, deliveries: [] };
      await deliverer.shelf.add(hook);
      deliverer.nudge();
      return { ...present(call, hook), secret };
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
      const hooks = (await call.deliverer.shelf.all()).map((hook) => present(call, hook));
      return pageOfItems(hooks, pagingOf(call), ({ id }) => id);
    },
  }),

  route({
    method: "get",
    path: "/webhooks/{id}",
    summary: "One webhook.",
    access: "administrator",
    result: WebhookResource,
    handle: async (call) => present(call, await hookOf(call)),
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
    handle(call) {
      const { paused, url } = call.body;
      const target = url === undefined ? undefined : orThrow(parseTarget(url, call.deliverer.posting)).href;
      return change(call, (hook) => ({ ...TRY_NOW, paused: paused ?? hook.paused, url: target ?? hook.url }));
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
      return change(call, ({ replays }) => ({ ...TRY_NOW, after, sent: [], replays: replays + 1 }));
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
    async handle(call) {
      await call.deliverer.shelf.remove((await hookOf(call)).id);
      return {};
    },
  }),
];

async function hookOf({ deliverer, param }: Call): Promise<Webhook> {
  return orThrow((await deliverer.shelf.get(param("id"))) ?? notFound("webhook"));
}

async function change(
  call: Call,
  changed: (hook: Webhook) => Partial<Webhook>,
): Promise<WebhookResource | Refusal> {
  const hook = await call.deliverer.shelf.update(call.param("id"), changed);
  call.deliverer.nudge();
  return hook ? present(call, hook) : notFound("webhook");
}

function present({ desk: { replica } }: Call, hook: Webhook): WebhookResource {
  const { id, url, under = null, types, createdAt, paused, after, failures, retryAt } = hook;
  const isStopped = paused || replica.site.accounts.get(hook.account)?.status !== "active";
  return {
    id,
    url,
    account: personOf(replica.site, hook.account),
    under,
    types: types ? [...types] : null,
    createdAt,
    paused,
    state: isStopped ? "paused" : failures > 0 ? "failing" : "active",
    position: after,
    lag: Math.max(0, replica.head.position - after),
    failures,
    retryAt: retryAt && !isStopped ? new Date(retryAt).toISOString() : null,
  };
}
