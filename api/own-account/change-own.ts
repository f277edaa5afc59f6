import type { CommandDefinition } from "../../commands/decision.ts";
import { orThrow } from "../../domain/refusal.ts";
import type { Member } from "./proof.ts";

/** Sends one of the commands that no request can name, under the member's own name. It throws a refusal. */
export async function changeOwn(
  { desk, caller }: Pick<Member, "desk" | "caller">,
  definition: CommandDefinition,
  facts: unknown,
  fields: object = {},
): Promise<void> {
  const command = { type: "", ...fields };
  orThrow(await desk.writer.enqueue({ caller, commands: [{ command, definition, facts }] }));
}
