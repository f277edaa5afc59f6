import type { Lock, Node } from "./tree/node.ts";

// A clock can be wrong and be put right, so a time that was noted earlier may lie in the future.
// Positions give the order of events. Times never do.

export const MINUTE_MS = 60_000;
export const DAY_MS = 24 * 60 * MINUTE_MS;
/** Clocks that are all in order, on several machines, are no further apart than this. */
const SKEW_MS = 2000;

/** Whether a time that was noted is so far after now that a clock must have been wrong. */
export function isAhead(noted: number, now: number): boolean {
  return noted > now + SKEW_MS;
}

/** Whether something that began at `since` and lasts `ms` still goes on. If a wrong clock began it, it is over. */
export function isRunning(since: number, ms: number, now: number): boolean {
  return now < since + ms && !isAhead(since, now);
}

/** The time for the next change: the clock's, unless that is just short of the last change's. */
export function timeAfter(last: string, clock: number): string {
  const noted = Date.parse(last);
  return noted > clock && !isAhead(noted, clock) ? last : new Date(clock).toISOString();
}

/** A node's lock, if it is in force. */
export function lockInForce({ lock }: Pick<Node, "lock">, now: string): Lock | undefined {
  if (!lock || lock.until <= now) return undefined;
  return lock.since && isAhead(Date.parse(lock.since), Date.parse(now)) ? undefined : lock;
}
