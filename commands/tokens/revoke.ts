import { defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import { onRow, setRow } from "./set-row.ts";

export const revoke = defineCommand({
  schema: commandSchema("Revoke", "Removes an account's or a group's row from a token.", onRow),
  decide: (context, command) => setRow(context, command, 0),
});
