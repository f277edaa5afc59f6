import { accept, type Decision, defineCommand } from "../../../commands/decision.ts";
import { commandSchema } from "../../../commands/schema.ts";
import { invalid } from "../../../domain/refusal.ts";
import { needAdministrator } from "../../../domain/rights/actions.ts";
import { TypeName } from "../model/node-type.ts";
import { CONTENT_APP } from "../model/properties.ts";
import { STANDARD_TYPES } from "../model/standard-types.ts";
import { typeNamed } from "../model/type-registry.ts";

export const removeNodeType = defineCommand({
  schema: commandSchema("RemoveNodeType", "Removes a node type that nothing uses. Needs an administrator.", {
    name: TypeName,
  }),

  decide(context, { name }): Decision {
    const denial = needAdministrator(context, "Removing a node type");
    if (denial) return denial;
    if (STANDARD_TYPES.has(name)) return invalid("name", `${name} is built in, and cannot be removed.`);
    const from = typeNamed(context.site, name);
    return from ? accept({ type: "NodeTypeRemoved", app: CONTENT_APP, data: { name, from } }) : accept();
  },
});
