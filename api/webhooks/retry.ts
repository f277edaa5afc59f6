import type { Webhook } from "./webhook.ts";

const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 5 * 60_000;
/** A mistaken Retry-After must not stop a webhook for years. */
const LONGEST_ASKED_MS = 24 * 3600_000;

export interface Failure {
  readonly status?: number;
  readonly retryAfter?: string;
}

/** What follows a failed attempt. As Standard Webhooks has it, 410 says that the receiver wants no more. */
export function afterFailure(
  failures: number,
  { status, retryAfter }: Failure,
  now: number,
): Partial<Webhook> {
  if (status === 410)
    return { failures: failures + 1, paused: true, pausedBecause: "gone", retryAt: undefined };
  const backOff = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** failures);
  const asked = Math.min(LONGEST_ASKED_MS, waitAskedBy(retryAfter, now));
  return { failures: failures + 1, retryAt: now + Math.max(backOff, asked) };
}

/** Retry-After is a number of seconds or an HTTP date. Anything else asks for nothing. */
function waitAskedBy(header = "", now: number): number {
  if (/^\d+$/.test(header)) return Number(header) * 1000;
  // Every form of an HTTP date is in GMT and starts with the day, but the oldest does not name its zone.
  const date = /^[A-Z][a-z]{2}/.test(header) ? Date.parse(header.replace(/( GMT)?$/, " GMT")) : Number.NaN;
  return Number.isNaN(date) ? 0 : date - now;
}
