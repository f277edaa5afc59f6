import type { ErrorRequestHandler, Response } from "express";
import { notFound, type Refusal, refuse } from "../../domain/refusal.ts";
import type { Problem } from "../resources.ts";
import type { Services } from "../services.ts";
import { problemOf, refusalFor, sendProblem } from "./problem.ts";
import { whereOf } from "./request-log.ts";

const INTERNAL = refuse("internal", "Something went wrong on the server. Its log has the details.");

const HEADERS: Readonly<Record<number, Readonly<Record<string, string>>>> = {
  401: { "WWW-Authenticate": "Bearer" },
  429: { "Retry-After": "60" },
  503: { "Retry-After": "1" },
};

/** These describe what was about to be sent, and would mislabel the refusal that goes in its place. */
const OF_THE_FAILED_ANSWER = [
  "Content-Encoding",
  "Content-Disposition",
  "Content-Length",
  "ETag",
  "Last-Modified",
];

/** Logs, counts and answers whatever a request has thrown. `send` gives the answer its form. */
export function answerError(
  { logger, metrics }: Services,
  send: (response: Response, problem: Problem) => void = sendProblem,
): ErrorRequestHandler {
  return (error, request, response, _next) => {
    const refusal = refusalFor(error) ?? refusalOfFile(error);
    const isHangUp = error?.code === "ERR_STREAM_PREMATURE_CLOSE" || error?.code === "ECONNABORTED";
    if (!refusal && !isHangUp) logger.error({ ...whereOf(request), err: error }, "a request failed");
    if (refusal?.code === "unavailable") {
      logger.warn({ ...whereOf(request), cause: error.message }, "a store is unavailable");
    }
    const problem = problemOf(refusal ?? INTERNAL);
    if (!isHangUp) metrics.refused(problem.code);
    if (response.headersSent) return void response.destroy();
    for (const header of OF_THE_FAILED_ANSWER) response.removeHeader(header);
    if (problem.status !== 416) response.removeHeader("Content-Range");
    send(response.set(HEADERS[problem.status] ?? {}), problem);
  };
}

/** Express's file server throws errors with a status: for a bad address, range or condition. */
function refusalOfFile(error: { status?: number; message?: string } | undefined): Refusal | undefined {
  const status = error?.status ?? 500;
  if (status === 404) return notFound("file");
  if (status === 412) return refuse("precondition-failed", "The file is not the version that was asked for.");
  if (status === 416) return refuse("range-not-satisfiable", "The Range lies outside the file.");
  return status < 500 ? refuse("invalid", `The file cannot be sent as asked: ${error?.message}.`) : undefined;
}
