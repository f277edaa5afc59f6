import type { CommandDefinition } from "../../commands/decision.ts";
import { putInHistory } from "../integrations.ts";
import type { Member } from "./check-it-is-them.ts";

/** Sends one of the commands that no request can name, under the member's own name. It throws a refusal. */
export async function changeOwn(
  { desk, caller }: Pick<Member, "desk" | "caller">,
  definition: CommandDefinition,
  facts: unknown,
  fields: object = {},
): Promise<void> {
  await putInHistory({ desk, caller }, { command: { type: "", ...fields }, definition, facts });
}
