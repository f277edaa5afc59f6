import type { LoggedEvent } from "../../domain/change.ts";
import type { Site } from "../../domain/site.ts";

export const RECEIPTS_KEPT_MS = 25 * 3600_000;
/** The receipts of the latest events stay whatever their age, so that a clock that leaps ahead cannot clear them. */
const LATEST_EVENTS = 10_000;

export function noteReceipt(site: Site, { receipt, at, position }: LoggedEvent): void {
  if (receipt) site.receipts.set(receipt.key, { at, position });
}

/** The position of the change that was made under an idempotency key, if that is still honoured. */
export function changeUnder(site: Site, key: string, now: string): number | undefined {
  const receipt = site.receipts.get(key);
  return receipt && receipt.at >= oldestHonoured(now) ? receipt.position : undefined;
}

/** Called as the log moves on from one position to a later event. It does its work only now and then. */
export function forgetOldReceipts(site: Site, from: number, to: LoggedEvent): void {
  if (Math.floor(from / LATEST_EVENTS) === Math.floor(to.position / LATEST_EVENTS)) return;
  const oldest = oldestHonoured(to.at);
  for (const [key, { at, position }] of site.receipts.entries()) {
    if (at < oldest && position < to.position - LATEST_EVENTS) site.receipts.delete(key);
  }
}

function oldestHonoured(now: string): string {
  return new Date(Date.parse(now) - RECEIPTS_KEPT_MS).toISOString();
}
