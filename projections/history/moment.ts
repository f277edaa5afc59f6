import { invalid, type Refusal } from "../../domain/refusal.ts";

/** A position, or a time in the form that the log has. */
export type Moment = number | string;

const ISO_TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+ -]\d\d:?\d\d)?)?$/i;

export function parseMoment(field: string, text: string, { endsPeriod = false } = {}): Moment | Refusal {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  return (
    parseTime(text, { endsPeriod }) ??
    invalid(field, `"${field}" must be a position or an ISO time, such as 2026-01-31T12:00:00Z.`)
  );
}

/** A time without an offset is UTC. A date alone is its first instant, or its last if it ends a period. */
export function parseTime(text: string, { endsPeriod = false } = {}): string | undefined {
  const [matched, clock, , , offset] = ISO_TIME.exec(text) ?? [];
  if (!matched) return undefined;
  const day = endsPeriod ? "T23:59:59.999Z" : "T00:00Z";
  // An unescaped + in a query string arrives as a space.
  const time = new Date(text.replace(" ", "+") + (clock ? (offset ? "" : "Z") : day));
  return Number.isNaN(time.getTime()) ? undefined : time.toISOString();
}
