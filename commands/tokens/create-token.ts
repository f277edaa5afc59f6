import { Type } from "typebox";
import { forbidden, isRefusal } from "../../domain/refusal.ts";
import { isAppointedAnywhere } from "../../domain/rights/origins.ts";
import { nextNumber } from "../../domain/site.ts";
import { cleanName } from "../../domain/tree/names.ts";
import { type Decision, defineCommand, made } from "../decision.ts";
import { commandSchema } from "../schema.ts";

export const createToken = defineCommand({
  schema: commandSchema("CreateToken", "Makes a security token that is on no node yet.", {
    name: Type.String(),
  }),

  decide(context, command): Decision {
    if (!isAppointedAnywhere(context)) {
      return forbidden(
        "Creating a token needs the level manager somewhere, other than on a board of your own.",
      );
    }
    const name = cleanName(command.name);
    if (isRefusal(name)) return name;
    const token = nextNumber(context.site, "token");
    return made(token, [{ type: "TokenCreated", token, name }]);
  },
});
