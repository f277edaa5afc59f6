import { createHmac } from "node:crypto";
import { siteSecret } from "../../commands/site-secret.ts";
import { isRunning } from "../../domain/clock.ts";
import { type LimitName, pastLimit } from "../../domain/limits.ts";
import type { Refusal } from "../../domain/refusal.ts";
import type { Desk } from "../desk.ts";

const SHELF = "hourly-counts";
const HOUR_MS = 3600_000;

interface Count {
  readonly since: number;
  readonly count: number;
  readonly expires: string;
}

/** Counts one more for `whose` in the vault, where every process sees it, or refuses. `what` opens the refusal. */
export async function countHourly(
  { vault: { records }, rules: { limits } }: Desk,
  limit: LimitName & `${string}PerHour`,
  whose: string,
  what: string,
): Promise<Refusal | undefined> {
  // The key is short enough that it does not prove which address it stands for.
  const hmac = createHmac("sha256", await siteSecret(records, "count-salt"));
  const key = `${limit} ${hmac.update(whose).digest("hex").slice(0, 6)}`;
  for (;;) {
    const stored = await records.get<Count>(SHELF, key);
    const now = Date.now();
    const { since, count } =
      stored && isRunning(stored.since, HOUR_MS, now) ? stored : { since: now, count: 0 };
    if (count >= limits[limit]) return pastLimit(limits, limit, what);
    const value = { since, count: count + 1, expires: new Date(since + HOUR_MS).toISOString() };
    if (await records.swap<Count>({ shelf: SHELF, key, value }, stored)) return undefined;
  }
}
