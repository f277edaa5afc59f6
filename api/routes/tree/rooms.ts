import { Type } from "typebox";
import { openKind } from "../../../projections/reading/reading.ts";
import { LineResource, listOf, NodeResource, PersonResource } from "../../../projections/resources.ts";
import { listLines, listRooms } from "../../../projections/rooms.ts";
import { enterRoom, leaveRoom, presentIn } from "../../catching-up/presence.ts";
import { paged, pagingOf, route } from "../../http/route.ts";

const Present = Type.Object({ items: Type.Array(PersonResource) });

export const roomRoutes = [
  route({
    method: "get",
    path: "/rooms",
    summary: "All chat rooms.",
    access: "guest",
    query: paged,
    result: listOf(NodeResource),
    handle: (call) => listRooms(call.reading, pagingOf(call)),
  }),

  route({
    method: "get",
    path: "/rooms/{id}/lines",
    summary: "A room's lines, oldest first.",
    access: "guest",
    query: {
      ...paged,
      newest: Type.Optional(Type.Boolean({ description: "Newest first, for scrolling back." })),
      after: Type.Optional(
        Type.Integer({
          minimum: 0,
          maximum: Number.MAX_SAFE_INTEGER,
          description: "Only lines with a higher id.",
        }),
      ),
    },
    result: listOf(LineResource),
    handle: (call) =>
      listLines(call.reading, openKind(call.reading, call.param("id"), "room"), pagingOf(call), call.query),
  }),

  route({
    method: "get",
    path: "/rooms/{id}/presence",
    summary: "Who is in a room.",
    access: "guest",
    result: Present,
    handle: async ({ reading, param }) => ({
      items: await presentIn(reading, openKind(reading, param("id"), "room").id),
    }),
  }),

  route({
    method: "put",
    path: "/rooms/{id}/presence",
    summary: "Counts the caller as in the room for the next 25 seconds.",
    access: "member",
    result: Present,
    async handle({ desk, reading, caller, param }) {
      const room = openKind(reading, param("id"), "room").id;
      await enterRoom(desk, caller.account, room);
      return { items: await presentIn(reading, room) };
    },
  }),

  route({
    method: "delete",
    path: "/rooms/{id}/presence",
    summary: "Leaves a room.",
    access: "member",
    result: Present,
    async handle({ desk, reading, caller, param }) {
      const room = openKind(reading, param("id"), "room").id;
      await leaveRoom(desk, caller.account, room);
      return { items: await presentIn(reading, room) };
    },
  }),
];
