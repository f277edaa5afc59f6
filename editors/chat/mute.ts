import { Type } from "typebox";
import { accept, type Context, type Decision, defineCommand } from "../../commands/decision.ts";
import { findAccount } from "../../commands/find.ts";
import { AccountName, commandSchema, NodeName } from "../../commands/schema.ts";
import { forbidden, invalid, isRefusal, type Refusal } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import { CHAT } from "../../projections/rooms.ts";
import { findRoom, type Mute, mutesIn } from "./room-state.ts";

const fields = { room: NodeName, account: AccountName };

export const mute = defineCommand({
  schema: commandSchema("Mute", "Keeps a member from speaking in a room. Needs a host.", {
    ...fields,
    until: Type.Optional(
      Type.String({ format: "date-time", description: "Until it is lifted, by default." }),
    ),
  }),

  decide(context, command): Decision {
    const found = findMember(context, command);
    if (isRefusal(found)) return found;
    const { room, account, present } = found;
    if (holds({ site: context.site, caller: { account } }, "host", room)) {
      return forbidden("A host cannot be muted.");
    }
    const until = command.until === undefined ? null : new Date(command.until).toJSON();
    if (command.until !== undefined && !until) return invalid("until", '"until" is not a time.');
    if (present?.until === until) return accept();
    const data = { account, until, ...(present && { replaces: { until: present.until } }) };
    return accept({ type: "Muted", app: CHAT, node: room.id, data, level: "host" });
  },
});

export const unmute = defineCommand({
  schema: commandSchema("Unmute", "Lets a muted member speak again. Needs a host.", fields),

  decide(context, command): Decision {
    const found = findMember(context, command);
    if (isRefusal(found)) return found;
    const { room, present } = found;
    return present
      ? accept({ type: "Unmuted", app: CHAT, node: room.id, data: present, level: "host" })
      : accept();
  },
});

function findMember(
  context: Context,
  command: { readonly room: string; readonly account: string | number },
): { room: Node; account: string; present?: Mute } | Refusal {
  const room = findRoom(context, command.room, "host", "Moderating this room");
  if (isRefusal(room)) return room;
  const member = findAccount(context, command.account);
  if (isRefusal(member)) return member;
  const present = mutesIn(context.site, room.id, context.now).find(({ account }) => account === member.id);
  return { room, account: member.id, present };
}
