import { Type } from "typebox";
import { invalid } from "../../../domain/refusal.ts";
import { parseEventId, streamEvents } from "../../feed/event-stream.ts";
import { subscriptionOf } from "../../feed/subscription.ts";
import { checkPosition } from "../../http/moments.ts";
import { paged, pagingOf, route } from "../../http/route.ts";
import { EventPage } from "../../resources.ts";

export const eventRoutes = [
  route({
    method: "get",
    path: "/events",
    summary: "The events that the caller may follow, oldest first. With Accept: text/event-stream, live.",
    access: "guest",
    query: {
      limit: paged.limit,
      after: Type.Optional(
        Type.String({ description: "A position or an event's id. Last-Event-ID overrides it." }),
      ),
      under: Type.Optional(Type.String({ description: "A node's id or path." })),
      type: Type.Optional(Type.String({ description: "Event types, separated by commas." })),
    },
    result: EventPage,
    async handle(call) {
      const { desk, feed, reading, query, request } = call;
      const resume = parseEventId(request.get("Last-Event-ID") || query.after || "0");
      if (!resume) {
        return invalid("after", '"after" and Last-Event-ID must be a position or the id of an event.');
      }
      await checkPosition(desk, "after", resume.after);
      const subscription = {
        ...subscriptionOf(desk, reading, { under: query.under, types: query.type?.split(",") }),
        emptyUntil: resume.after === 0 ? desk.replica.head.position : 0,
      };
      if (request.headers.accept?.includes("text/event-stream")) {
        return void streamEvents(call, subscription, resume);
      }
      // A page never ends between an event and its notices, so whoever has one of them has them all.
      return feed.page(subscription, resume.after + Number(resume.isMidway), pagingOf(call).limit);
    },
  }),
];
