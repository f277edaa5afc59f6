import { STATUS_CODES } from "node:http";
import type { Response } from "express";
import { Unavailable, Unusable } from "../../commands/ports/store-faults.ts";
import { type Refusal, Refused, refuse } from "../../domain/refusal.ts";
import type { Problem } from "../resources.ts";
import { sendJson } from "./send-json.ts";

const STATUS: Readonly<Record<string, number>> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  "not-found": 404,
  "method-not-allowed": 405,
  "precondition-failed": 412,
  "too-large": 413,
  "range-not-satisfiable": 416,
  "rate-limited": 429,
  internal: 500,
  "views-behind": 503,
  unavailable: 503,
};

/** Any code that is not listed is a broken rule. */
export function problemOf({ code, detail, command, more }: Refusal): Problem {
  const status = STATUS[code] ?? 409;
  return { ...more, type: "about:blank", title: STATUS_CODES[status] ?? "", status, code, detail, command };
}

/** Nothing for a bug, whose details belong in the log and not in an answer. */
export function refusalFor(error: unknown): Refusal | undefined {
  if (error instanceof Refused) return error.refusal;
  if (error instanceof Unavailable) {
    const detail = `The ${error.store} store is unavailable. Try again shortly; repeat a write with the same Idempotency-Key.`;
    return refuse("unavailable", detail, { store: error.store });
  }
  if (error instanceof Unusable) {
    return refuse("unavailable", "The site has stopped. Its operator's log says why.");
  }
  if (error instanceof URIError) return refuse("invalid", "The address has a % that starts no valid escape.");
  return undefined;
}

export function sendProblem(response: Response, problem: Problem): void {
  sendJson(response, problem.status, problem, "application/problem+json");
}
