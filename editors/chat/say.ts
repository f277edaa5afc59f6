import { Type } from "typebox";
import { checkMentions, checkPostingRate } from "../../commands/checks/posting.ts";
import { type Decision, defineCommand, made } from "../../commands/decision.ts";
import { screenWords } from "../../commands/moderation/hold.ts";
import { commandSchema, NodeName } from "../../commands/schema.ts";
import { pastLimit } from "../../domain/limits.ts";
import { invalid, isRefusal, refuse } from "../../domain/refusal.ts";
import { CHAT } from "../../projections/rooms.ts";
import { findRoom, linesIn, mutesIn } from "./room-state.ts";

export const say = defineCommand({
  schema: commandSchema("Say", "Says a line in a chat room. The result's id is the line's number.", {
    room: NodeName,
    text: Type.String(),
  }),

  decide(context, command): Decision {
    const { site, caller, limits, now } = context;
    const room = findRoom(context, command.room, "user", "Chatting here");
    if (isRefusal(room)) return room;
    const mute = mutesIn(site, room.id, now).find(({ account }) => account === caller.account);
    if (mute) return refuse("muted", `A host has muted you here${mute.until ? ` until ${mute.until}` : ""}.`);
    if (command.text.trim() === "") return invalid("text", "A chat line cannot be empty.");
    if (command.text.length > limits.lineCharacters && [...command.text].length > limits.lineCharacters) {
      return pastLimit(limits, "lineCharacters", "The line is too long");
    }
    const excess = checkPostingRate(context, room) ?? checkMentions(context, room, command.text);
    if (excess) return excess;
    // A line is of its moment, so it cannot wait for a host.
    const verdict = screenWords(context, room, command.text);
    if (isRefusal(verdict)) return verdict;
    if (verdict === "listed")
      return invalid("text", "This line has a word or a link that the hosts do not allow here.");

    const line = linesIn(site, room.id) + 1;
    const content = { text: context.keep({ data: command.text, mediaType: "text/plain" }) };
    return made(line, [{ type: "LineSaid", app: CHAT, node: room.id, data: { line }, content, post: true }]);
  },
});
