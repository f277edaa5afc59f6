import { pipeline } from "node:stream/promises";
import { KeyedMutex } from "../../../commands/keyed-mutex.ts";
import { route } from "../../http/route.ts";
import { exportOf } from "../../own-account/export-member.ts";

/** A download is much work, so one member's take turns. */
const turns = new KeyedMutex();

export const ownAccountRoutes = [
  route({
    method: "get",
    path: "/me/export",
    summary: "All that the caller wrote, and all that is kept about them, as one JSON file.",
    access: "member",
    result: { mediaTypes: ["application/json"] },
    async handle(call) {
      call.response.attachment("my-data.json").set("Cache-Control", "private, no-store");
      await turns.take(call.caller.account, () => pipeline(exportOf(call), call.response));
      return undefined;
    },
  }),
];
