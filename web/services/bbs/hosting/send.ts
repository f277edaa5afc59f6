import type { Client, Command } from "../../../../client/index.ts";
import { toast } from "../../../kit/index.ts";

/** One change for all the threads, told with an offer to undo it. Gives the id of what it made. */
export async function sendAsHost(
  client: Client,
  commands: Command[],
  done: string,
  reason?: string,
): Promise<string> {
  const { change, results } = await client.change(commands, { reason });
  if (change)
    toast({ text: done, action: { label: "Undo", run: () => client.change({ type: "Undo", change }) } });
  return String(results[0]?.id ?? "");
}
