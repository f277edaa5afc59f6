import { setImmediate } from "node:timers/promises";

const LONGEST_TURN_MS = 20;
let turnBegan = 0;

/** Lets other requests in, if the work has gone on for a while. Cheap enough to await for every row. */
export async function yieldIfBusy(turnMs = LONGEST_TURN_MS): Promise<void> {
  if (performance.now() - turnBegan < turnMs) return;
  await setImmediate();
  turnBegan = performance.now();
}
