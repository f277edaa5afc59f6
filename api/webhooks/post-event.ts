import { lookup } from "node:dns";
import { request as http, type IncomingMessage } from "node:http";
import { request as https } from "node:https";
import type { LookupFunction } from "node:net";
import { Webhook as Signer } from "standardwebhooks";
import { messageOf } from "../../commands/ports/store-faults.ts";
import { isRefusal } from "../../domain/refusal.ts";
import type { EventResource } from "../../projections/resources.ts";
import type { DeliveryResource } from "../resources.ts";
import { isPublicAddress, parseTarget, privateTarget } from "./targets.ts";
import type { Webhook } from "./webhook.ts";

const LONGEST_HEADER_KEPT = 64;

export interface Posting {
  readonly allowPrivate: boolean;
  readonly timeoutMs: number;
}

interface Message {
  readonly id: string;
  readonly event: EventResource;
}

/** One attempt, signed as Standard Webhooks. Only a 2xx counts: a redirect is a failure, and is not followed. */
export async function postEvent(
  hook: Webhook,
  message: Message,
  posting: Posting,
): Promise<DeliveryResource> {
  const { event } = message;
  const started = new Date();
  const outcome = await send(hook, message, started, posting).then(
    ({ statusCode: status = 0, headers }) => ({
      ok: status >= 200 && status < 300,
      status,
      retryAfter: headers["retry-after"]?.slice(0, LONGEST_HEADER_KEPT),
    }),
    (error) => {
      const isTimeout = error?.name === "AbortError";
      return {
        ok: false,
        error: isTimeout ? `No answer within ${posting.timeoutMs / 1000} s.` : messageOf(error),
      };
    },
  );
  return {
    event: event.id,
    type: event.type,
    at: started.toISOString(),
    ms: Date.now() - started.getTime(),
    ...outcome,
  };
}

function send(hook: Webhook, { id, event }: Message, now: Date, posting: Posting): Promise<IncomingMessage> {
  return new Promise((resolve, reject) => {
    const url = parseTarget(hook.url, posting);
    if (isRefusal(url)) throw new Error(url.detail);
    const body = JSON.stringify(event);
    const headers = {
      "Content-Type": "application/cloudevents+json; charset=utf-8",
      "Content-Length": Buffer.byteLength(body),
      "User-Agent": "sysop-desk",
      "webhook-id": id,
      "webhook-timestamp": Math.floor(now.getTime() / 1000),
      "webhook-signature": new Signer(hook.secret).sign(id, now, body),
    };
    const options = {
      method: "POST",
      headers,
      signal: AbortSignal.timeout(posting.timeoutMs),
      lookup: posting.allowPrivate ? undefined : publicOnly,
    };
    (url.protocol === "https:" ? https : http)(url, options, (response) => {
      response.on("error", () => undefined).resume();
      resolve(response);
    })
      .on("error", reject)
      .end(body);
  });
}

/** Checks the very addresses that the connection will use, so a name cannot change its answer in between. */
const publicOnly: LookupFunction = (host, options, callback) => {
  lookup(host, options, (error, found, family) => {
    const addresses = typeof found === "string" ? [found] : (found ?? []).map(({ address }) => address);
    const refusal = addresses.every(isPublicAddress) ? null : new Error(privateTarget(host));
    callback(error ?? refusal, found, family);
  });
};
