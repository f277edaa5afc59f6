import type { Authorship, LoggedEvent } from "../../domain/change.ts";
import type { SiteEvent } from "../../domain/events.ts";
import { evolve } from "../../domain/evolve.ts";
import type { Site } from "../../domain/site.ts";
import type { Rules } from "../decision.ts";

export const RECEIPTS_KEPT_MS = 25 * 3600_000;

/** The whole fold: the core's, then each editor's. Deciding and replaying both come through here. */
export function applyEvent(site: Site, rules: Rules, event: SiteEvent, by: Authorship): void {
  evolve(site, event, by);
  for (const extension of rules.extensions) extension.fold?.(site, event, by);
}

export function noteReceipt(site: Site, { receipt, at, position }: LoggedEvent): void {
  if (receipt) site.receipts.set(receipt.key, { at, position });
}

export function forgetOldReceipts(site: Site, now: string): void {
  const oldest = new Date(Date.parse(now) - RECEIPTS_KEPT_MS).toISOString();
  for (const [key, { at }] of site.receipts.entries()) {
    if (at >= oldest) return;
    site.receipts.delete(key);
  }
}
