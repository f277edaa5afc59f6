import { Type } from "typebox";
import { openNode } from "../../../projections/reading/reading.ts";
import { HitResource, listOf } from "../../../projections/resources.ts";
import { SEARCH_ORDERS, searchNodes } from "../../../projections/search/search-nodes.ts";
import { paged, pagingOf, route } from "../../http/route.ts";

const Text = (description: string) => Type.Optional(Type.String({ maxLength: 255, description }));

export const searchRoutes = [
  route({
    method: "get",
    path: "/search",
    summary:
      'Nodes that have all these words, without regard to case or accents. It knows "a phrase" and -word.',
    access: "guest",
    query: {
      ...paged,
      q: Type.String({ maxLength: 1000 }),
      order: Type.Optional(
        Type.Enum([...SEARCH_ORDERS], {
          description: "Without it, matches in the name come first, and then the oldest.",
        }),
      ),
      under: Type.Optional(Type.String({ description: "A node's id or path." })),
      author: Text("An id, a login or a display name."),
      kind: Text("A kind's name, such as message."),
      from: Text("A day or an ISO time."),
      to: Text("A day, which counts whole, or an ISO time."),
    },
    result: Type.Object({
      ...listOf(HitResource).properties,
      partial: Type.Optional(
        Type.Literal(true, { description: "Nothing has all the words. These have the most telling ones." }),
      ),
    }),
    handle(call) {
      const { q, order, under, author, kind, from, to } = call.query;
      const area = under ? openNode(call.reading, under) : undefined;
      return searchNodes(call.reading, q, pagingOf(call), { order, under: area, author, kind, from, to });
    },
  }),
];
