import { defineCommand } from "../decision.ts";
import { commandSchema } from "../schema.ts";
import { onGrant, setGrant } from "./set-grant.ts";

export const revoke = defineCommand({
  schema: commandSchema("Revoke", "Removes an account's or a group's grant from a token.", onGrant),
  decide: (context, command) => setGrant(context, command, 0),
});
