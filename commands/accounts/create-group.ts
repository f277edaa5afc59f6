import { Type } from "typebox";
import { invalid, isRefusal, refuse } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { cleanName, foldName } from "../../domain/tree/names.ts";
import { type Decision, defineCommand, made } from "../decision.ts";
import { commandSchema } from "../schema.ts";

export const createGroup = defineCommand({
  schema: commandSchema("CreateGroup", "Makes a group of accounts.", { name: Type.String() }),

  decide(context, command): Decision {
    const group = needAdministrator(context, "Creating a group") ?? cleanName(command.name);
    if (isRefusal(group)) return group;
    if (!/^\p{L}/u.test(group)) return invalid("name", "A group's name starts with a letter.");
    if (context.site.groups.get(foldName(group))) {
      return refuse("name-taken", `There is a group "${group}" already.`, { field: "name" });
    }
    return made(group, [{ type: "GroupCreated", group }]);
  },
});
