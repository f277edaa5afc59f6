import { Type } from "typebox";
import { accept, type Context, type Decision, defineCommand } from "../../commands/decision.ts";
import { commandSchema, NodeName } from "../../commands/schema.ts";
import { isRefusal, notFound } from "../../domain/refusal.ts";
import { need } from "../../domain/rights/actions.ts";
import { isWithin } from "../../domain/tree/walk.ts";
import { CHAT } from "../../projections/rooms.ts";
import { findRoom, isRemoved, linesIn, removedIn } from "./room-state.ts";

const fields = { room: NodeName, line: Type.Integer({ minimum: 1 }) };

export const removeLine = defineCommand({
  schema: commandSchema("RemoveLine", "Takes a line out of a chat room. Needs a host.", fields),
  decide: (context, command) => setRemoved(context, command, true),
});

export const restoreLine = defineCommand({
  schema: commandSchema("RestoreLine", "Brings a removed line back. Needs a host.", fields),
  decide: (context, command) => setRemoved(context, command, false),
});

function setRemoved(context: Context, command: { room: string; line: number }, removed: boolean): Decision {
  const { line } = command;
  const room = findRoom(context, command.room, "host", "Moderating this room");
  if (isRefusal(room)) return room;
  if (line > linesIn(context.site, room.id)) return notFound("line");
  if (isRemoved(context.site, room.id, line) === removed) return accept();
  // Like a node in the trash, a removed line does not leave a private area with its room.
  const area = removedIn(context.site, room.id, line);
  const hasLeft = area?.private && !isWithin(context.site, room, area.id);
  const denial = hasLeft && need(context, "manager", area, "Taking a removed line out of a private area");
  if (denial) return denial;
  return accept({ type: removed ? "LineRemoved" : "LineRestored", app: CHAT, node: room.id, data: { line } });
}
