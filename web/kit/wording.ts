import { SysopError } from "../../client/index.ts";

const UNITS = ["kB", "MB", "GB", "TB"];
/** How `fetch` says that nothing answered, in Chrome, Firefox and Safari. Any other `TypeError` is a bug. */
const NO_ANSWER = /failed to fetch|network|load failed/i;
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: "short" });
const FULL = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString()} ${count === 1 ? one : many}`;
}

export function sizeOf(bytes: number): string {
  if (bytes < 1000) return counted(bytes, "byte");
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), UNITS.length);
  return `${(bytes / 1000 ** power).toLocaleString(undefined, { maximumFractionDigits: 1 })} ${UNITS[power - 1]}`;
}

export function timeOf(iso: string): string {
  const time = new Date(iso);
  if (Number.isNaN(time.getTime())) return iso;
  return time.toDateString() === new Date().toDateString()
    ? `Today, ${CLOCK.format(time)}`
    : FULL.format(time);
}

/** For a sentence: "until 14:30", with the date if it is not today. */
export function until(iso: string): string {
  return `until ${timeOf(iso).replace("Today, ", "")}`;
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A property's value, for reading. */
export function textOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(value)) return value.map(textOf).join(", ");
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

export function messageOf(error: unknown): string {
  if (error instanceof TypeError && NO_ANSWER.test(error.message)) {
    return "The server cannot be reached. Check the connection and try again.";
  }
  return error instanceof Error ? error.message : String(error);
}

/** The person said no, so there is nothing to tell them. */
export function wasCancelled(error: unknown): boolean {
  return error instanceof DOMException && error.name === "AbortError";
}

export function isRefusal(error: unknown, code: string): error is SysopError {
  return error instanceof SysopError && error.code === code;
}
