import { Type } from "typebox";
import { invalid } from "../../../domain/refusal.ts";
import { ROOT } from "../../../domain/tree/node.ts";
import { EventResource } from "../../../projections/resources.ts";
import { bookmarkOf, checkResume, hashAt, parseResume } from "../../feed/bookmarks.ts";
import { streamEvents } from "../../feed/event-stream.ts";
import { subscriptionOf } from "../../feed/subscription.ts";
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
        Type.String({ description: "A position, an event's id or a bookmark. Last-Event-ID overrides it." }),
      ),
      under: Type.Optional(Type.String({ description: "A node's id or path." })),
      type: Type.Optional(Type.String({ description: "Event types, separated by commas." })),
      bookmarks: Type.Optional(
        Type.Boolean({
          description: "Give bookmarks, which notice a restore. It is implied when `after` is a bookmark.",
        }),
      ),
    },
    headers: {
      "Last-Event-ID": Type.String({
        description: "The id of the last frame handled. It overrides `after`.",
      }),
    },
    result: EventPage,
    stream: EventResource,
    answerHeaders: {
      "Sysop-Under": Type.String({ description: "Of a stream: the id of the node that it follows." }),
    },
    async handle(call) {
      const { desk, feed, reading, query, request } = call;
      const resume = parseResume(request.get("Last-Event-ID") || query.after || "0");
      if (!resume) {
        return invalid(
          "after",
          '"after" and Last-Event-ID must be a position, the id of an event, or a bookmark.',
        );
      }
      await checkResume(desk, resume);
      const filters = { under: query.under, types: query.type?.split(",") };
      const subscription = {
        ...subscriptionOf(desk, reading, filters, { isResumed: resume.seen !== undefined }),
        emptyUntil: resume.after === 0 ? desk.replica.head.position : 0,
      };
      const withBookmarks = query.bookmarks ?? resume.seen !== undefined;
      if (request.headers.accept?.includes("text/event-stream")) {
        const startHash = withBookmarks ? await hashAt(desk, resume.after) : undefined;
        return void streamEvents(call, subscription, resume, startHash);
      }

      // A page never ends between an event and its notices, so whoever has one of them has them all.
      const page = await feed.page(
        subscription,
        resume.after + Number(resume.isMidway),
        pagingOf(call).limit,
      );
      if (!withBookmarks) return page;
      const bookmark = bookmarkOf(page.position, await hashAt(desk, page.position));
      return { ...page, bookmark, under: subscription.under ?? ROOT };
    },
  }),
];
