import { Type } from "typebox";
import { holds } from "../../domain/rights/access.ts";
import { personOf } from "../../projections/reading/reading.ts";
import { CHAT } from "../../projections/rooms.ts";
import { catalogPages } from "../catalog-pages.ts";
import { defineEditor } from "../editor.ts";
import { CHAT_EVENTS } from "./events.ts";
import { mute, unmute } from "./mute.ts";
import { removeLine, restoreLine } from "./remove-line.ts";
import { renderRoom } from "./render-room.ts";
import { foldRooms, mutesIn } from "./room-state.ts";
import { say } from "./say.ts";

export const chat = defineEditor({
  appId: CHAT,
  service: "Chat",
  dataSets: [{ id: 1, name: "Rooms" }],
  organisation: "list",
  view: "chat",
  kinds: [
    {
      name: "room",
      label: "Chat room",
      icon: "message-circle",
      defaultName: "New room",
      shape: "leaf",
      parents: ["folder"],
      opensView: true,
      render: renderRoom,
      pages: catalogPages({
        general: {
          topic: { schema: Type.String({ title: "Topic of the day", maxLength: 255 }), write: "host" },
        },
      }),
    },
  ],
  commands: [say, removeLine, restoreLine, mute, unmute],
  events: CHAT_EVENTS,
  fold: foldRooms,
  queries: {
    /** Hosts learn who is muted; others only whether they are. */
    mutes: (reading, room) =>
      mutesIn(reading.site, room.id, new Date().toISOString())
        .filter(({ account }) => account === reading.caller.account || holds(reading, "host", room))
        .map(({ account, until }) => ({ account: personOf(reading.site, account), until })),
  },
});
