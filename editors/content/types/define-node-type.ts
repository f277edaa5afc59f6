import { Type } from "typebox";
import { accept, type Decision, defineCommand } from "../../../commands/decision.ts";
import { commandSchema } from "../../../commands/schema.ts";
import { sameJson } from "../../../domain/json.ts";
import { invalid, refuse } from "../../../domain/refusal.ts";
import { needAdministrator } from "../../../domain/rights/actions.ts";
import { nodeTypeFields } from "../model/node-type.ts";
import { CONTENT_APP } from "../model/properties.ts";
import { typeNamed } from "../model/type-registry.ts";
import { checkDefinitions } from "./check-type.ts";

export const defineNodeType = defineCommand({
  schema: commandSchema(
    "DefineNodeType",
    "Defines a type of content node, or replaces its definition. Needs an administrator.",
    {
      ...nodeTypeFields,
      expected: Type.Optional(
        Type.Unsafe<object | null>({
          type: ["object", "null"],
          description: "Refuse unless this is the present definition; null, unless there is none.",
        }),
      ),
    },
  ),

  decide(context, { type: _, ref: __, expected, ...to }): Decision {
    const denial = needAdministrator(context, "Defining a node type");
    if (denial) return denial;
    const { name } = to;
    if (/^(nt|mix|jcr):/.test(name)) {
      return invalid("name", "Names that start with nt:, mix: or jcr: are the standard's. Choose another.");
    }
    const from = typeNamed(context.site, name) ?? null;
    if (sameJson(from, to)) return accept();
    if (expected !== undefined && !sameJson(from, expected)) {
      const what = expected ? `Somebody else has changed ${name}` : `There is a type ${name} already`;
      return refuse("conflict", `${what}. Look at it before you replace it.`);
    }
    return (
      checkDefinitions(context.site, to) ??
      accept({ type: "NodeTypeDefined", app: CONTENT_APP, data: { name, from, to } })
    );
  },
});
