import { Type } from "typebox";
import { inHeaders } from "./parameters.ts";

// The two ways in which events are pushed: as a stream, and to a webhook.

/** OpenAPI 3.1 has no word for a stream's items. `x-itemSchema` is what 3.2 calls `itemSchema`. */
export function eventStreamOf(item: unknown): object {
  const description =
    "Server-Sent Events, sent for Accept: text/event-stream. Each frame's data is one event as JSON, and its id " +
    "is what Last-Event-ID takes. A frame without data is a heartbeat.";
  const data = { type: "string", contentMediaType: "application/json", contentSchema: item };
  return {
    schema: { type: "string", description },
    "x-itemSchema": {
      type: "object",
      properties: { id: { type: "string" }, data, retry: { type: "integer" } },
    },
  };
}

export function webhookOperation(event: unknown): object {
  const headers = {
    "webhook-id": Type.String({ description: "The same on every retry, so drop repeats by it." }),
    "webhook-timestamp": Type.Integer({ description: "Seconds since 1970." }),
    "webhook-signature": Type.String({ description: "As Standard Webhooks describes." }),
  };
  const retryAfter = {
    description: "Seconds, or an HTTP date. A day at most is waited.",
    schema: Type.String(),
  };
  return {
    operationId: "receiveEvent",
    summary: "One event, as it is posted to a webhook's address.",
    description:
      "After a restore from a backup, the first is of the type LogRewound. All that was sent after its " +
      "`data.position` has been undone.",
    parameters: inHeaders(headers, { required: true }),
    requestBody: { required: true, content: { "application/cloudevents+json": { schema: event } } },
    responses: {
      "2XX": { description: "Delivered. The next event follows." },
      410: { description: "The webhook is paused until an administrator resumes it." },
      default: { description: "The event is sent again later.", headers: { "Retry-After": retryAfter } },
    },
  };
}
