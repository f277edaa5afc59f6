import { Type } from "typebox";
import { maskOf } from "../../domain/rights/levels.ts";
import { defineCommand } from "../decision.ts";
import { commandSchema, LevelName } from "../schema.ts";
import { onGrant, setGrant } from "./set-grant.ts";

export const grant = defineCommand({
  schema: commandSchema("Grant", "Sets an account's or a group's level on a token, higher or lower.", {
    ...onGrant,
    level: LevelName,
    bits: Type.Optional(
      Type.Integer({
        minimum: 0,
        maximum: 0xff80,
        multipleOf: 128,
        description: "A mask of the bits 7 to 15, whose meaning is up to editors.",
      }),
    ),
  }),
  decide: (context, command) => setGrant(context, command, maskOf(command.level) | (command.bits ?? 0)),
});
