import type { Request, RequestHandler } from "express";
import type { Services } from "../services.ts";

/** By the route's pattern, never by its address, which can hold a member's words. No header or body is logged. */
export function whereOf({ method, route }: Request): object {
  return { method, route: route?.path };
}

export function logRequests({ logger }: Services): RequestHandler {
  return (request, response, next) => {
    const started = performance.now();
    response.on("close", () => {
      const ms = Math.round(performance.now() - started);
      logger.debug(
        { ...whereOf(request), status: response.statusCode, account: response.locals.attempt?.account, ms },
        "request",
      );
    });
    next();
  };
}
