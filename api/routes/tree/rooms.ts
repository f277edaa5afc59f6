import { Type } from "typebox";
import { isRunning } from "../../../domain/clock.ts";
import { openKind, personOf, type Reading } from "../../../projections/reading/reading.ts";
import { LineResource, listOf, NodeResource, PersonResource } from "../../../projections/resources.ts";
import { listLines, listRooms } from "../../../projections/rooms.ts";
import { paged, pagingOf, route } from "../../http/route.ts";

/** Being in a room is no history, so it is a record in the vault, where every process sees it. */
const PRESENCE = "presence";
const PRESENT_MS = 25_000;
const MOST_LISTED = 1000;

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
    handle: ({ reading, param }) => presentIn(reading, openKind(reading, param("id"), "room").id),
  }),

  route({
    method: "put",
    path: "/rooms/{id}/presence",
    summary: "Counts the caller as in the room for the next 25 seconds.",
    access: "member",
    result: Present,
    async handle({ reading, caller: { account }, param }) {
      const room = openKind(reading, param("id"), "room").id;
      const value = { account, expires: new Date(Date.now() + PRESENT_MS).toISOString() };
      await reading.vault.records.put({ shelf: PRESENCE, key: `${room}/${account}`, value, owner: account });
      return presentIn(reading, room);
    },
  }),

  route({
    method: "delete",
    path: "/rooms/{id}/presence",
    summary: "Leaves a room.",
    access: "member",
    result: Present,
    async handle({ reading, caller, param }) {
      const room = openKind(reading, param("id"), "room").id;
      await reading.vault.records.remove(PRESENCE, [`${room}/${caller.account}`]);
      return presentIn(reading, room);
    },
  }),
];

async function presentIn({ site, vault }: Reading, room: string): Promise<{ items: PersonResource[] }> {
  const range = { above: `${room}/`, below: `${room}/~`, limit: MOST_LISTED };
  const records = await vault.records.list<{ account: string; expires: string }>(PRESENCE, range);
  return {
    items: records
      .filter(({ value }) => isRunning(Date.parse(value.expires) - PRESENT_MS, PRESENT_MS, Date.now()))
      .map(({ value }) => personOf(site, value.account)),
  };
}
