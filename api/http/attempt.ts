import type { ErrorRequestHandler, Request, Response } from "express";
import type { AccountId } from "../../domain/accounts.ts";
import type { Refusal } from "../../domain/refusal.ts";
import type { Denial } from "../denials.ts";
import type { Services } from "../services.ts";
import { problemOf, refusalFor } from "./problem.ts";

const LONGEST_NOTED = 200;

/** Who tried what, as far as a route has found out before it is refused. */
interface Attempt {
  readonly account: AccountId | null;
  readonly key?: string;
  readonly commands?: readonly unknown[];
  readonly isDryRun?: boolean;
}

export function noteAttempt(response: Response, attempt: Attempt): void {
  response.locals.attempt = Object.assign(response.locals.attempt ?? {}, attempt);
}

export function noteRefusal(
  services: Services,
  request: Request,
  response: Response,
  refusal: Refusal,
): void {
  const denial = denialOf(request, response, refusal);
  if (denial) services.denials.note(denial);
}

export function noteDenial(services: Services): ErrorRequestHandler {
  return (error, request, response, next) => {
    const refusal = refusalFor(error);
    if (refusal) noteRefusal(services, request, response, refusal);
    next(error);
  };
}

/** Worth recording are a refused write, and a read that was forbidden; not a mistyped request or a fault. */
function denialOf(
  request: Request,
  response: Response,
  refusal: Refusal,
): Omit<Denial, "id" | "at"> | undefined {
  const { account = null, key, commands, isDryRun }: Partial<Attempt> = response.locals.attempt ?? {};
  const { status } = problemOf(refusal);
  const isDenied = request.method === "GET" ? status === 403 : status > 400 && status < 500;
  if (!isDenied || isDryRun) return undefined;

  const failing = (commands?.[refusal.command ?? 0] ?? {}) as Readonly<Record<string, unknown>>;
  const noted = (value: unknown): string | undefined =>
    typeof value === "string" ? value.slice(0, LONGEST_NOTED).toWellFormed() : undefined;
  return {
    account,
    key,
    address: request.ip ?? "",
    route: `${request.method} ${request.route.path}`,
    code: refusal.code,
    command: noted(failing.type),
    // An administrator reads these, and must not learn who tried to report them.
    node:
      failing.type === "Report"
        ? undefined
        : noted(failing.node ?? failing.parent ?? failing.board ?? failing.room ?? request.params.id),
  };
}
