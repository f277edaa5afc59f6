import type { JsonObject } from "./json.ts";

/** A "no" as a value: a stable code for programs, and a sentence that a sysop can act on. */
export interface Refusal {
  readonly refused: true;
  readonly code: string;
  readonly detail: string;
  /** The index of the failing command in its change. */
  readonly command?: number;
  /** Members for programs, such as the `field` at fault or the `limit` that was passed. */
  readonly more?: JsonObject;
}

export function refuse(code: string, detail: string, more?: JsonObject): Refusal {
  return more ? { refused: true, code, detail, more } : { refused: true, code, detail };
}

export function isRefusal(value: unknown): value is Refusal {
  return typeof value === "object" && value !== null && (value as Refusal).refused === true;
}

/** A user's text for a sentence: in quotes, and never long. */
export function excerpt(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 60).toWellFormed()}…` : text}"`;
}

export function invalid(field: string, detail: string): Refusal {
  return refuse("invalid", detail, { field });
}

export function forbidden(detail: string): Refusal {
  return refuse("forbidden", detail);
}

/** The one answer for both what does not exist and what the caller may not see. */
export function notFound(what: string): Refusal {
  return refuse("not-found", `There is no such ${what}. Check how it is named, and your rights.`);
}

/** Carries a refusal out of streaming or nested I/O, where it cannot be returned. */
export class Refused extends Error {
  readonly refusal: Refusal;

  constructor(refusal: Refusal) {
    super(refusal.detail);
    this.refusal = refusal;
  }
}

/** For the edges of the program, where a refusal ends the request. */
export function orThrow<T>(value: T | Refusal): T {
  if (isRefusal(value)) throw new Refused(value);
  return value;
}
