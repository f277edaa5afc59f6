import { isRefusal, refuse } from "../../domain/refusal.ts";
import type { PendingChange, WriteResult } from "../writer/append-batch.ts";
import type { Writer } from "../writer/writer.ts";

/** What a change was prepared from has been overtaken by another change. No caller ever sees this refusal. */
export const STALE = refuse("stale", "The site has changed meanwhile.");

/** Prepares and sends a change until it is not stale. Each repeat means that somebody else's change went through. */
export async function enqueueFresh(
  writer: Writer,
  prepare: () => PendingChange | Promise<PendingChange>,
): Promise<WriteResult> {
  for (;;) {
    const result = await writer.enqueue(await prepare());
    if (!isRefusal(result)) return result;
    if (result.code !== STALE.code) return { ...result, command: undefined };
  }
}
