import { makersOf } from "../../projections/reading/present-keys.ts";
import { personOf } from "../../projections/reading/reading.ts";
import type { Desk } from "../desk.ts";
import type { WebhookResource } from "../resources.ts";
import type { Webhook } from "./webhook.ts";

export function presentWebhook({ replica }: Desk, hook: Webhook): WebhookResource {
  const { id, url, under = null, types, createdAt, paused, after, failures, retryAt } = hook;
  const isStopped = paused || replica.site.accounts.get(hook.account)?.status !== "active";
  const makers = replica.site.integrations.get(id)?.makers ?? [];
  // The making of a webhook of format 1 is not in the log, so all its makers redirected it.
  const [maker, ...redirectors] = hook.v === undefined ? [undefined, ...makers] : makers;
  const redirector = redirectors.at(-1);
  return {
    id,
    url,
    account: personOf(replica.site, hook.account),
    under,
    types: types ? [...types] : null,
    createdAt,
    madeBy: makersOf(replica.site, maker),
    redirectedBy: redirector && makersOf(replica.site, redirector),
    paused,
    pausedBecause: hook.pausedBecause,
    rewoundTo: hook.rewound?.position,
    state: isStopped ? "paused" : failures > 0 ? "failing" : "active",
    position: after,
    lag: Math.max(0, replica.head.position - after),
    failures,
    retryAt: retryAt && !isStopped ? new Date(retryAt).toISOString() : null,
  };
}
