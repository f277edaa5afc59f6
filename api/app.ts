import express, { type ErrorRequestHandler, type Express, type Request, type RequestHandler } from "express";
import helmet from "helmet";
import { notFound, refuse } from "../domain/refusal.ts";
import type { Desk } from "./desk.ts";
import { denialOf } from "./http/attempt.ts";
import { refusalFor, sendProblem } from "./http/problem.ts";
import { serveRoute } from "./http/serve-route.ts";
import { ROUTES } from "./routes/index.ts";
import type { Services } from "./services.ts";
import { publicSite } from "./site/public-site.ts";
import { webEditor } from "./web-editor.ts";

export const API = "/api/v1";

/** Nothing loads from another host, and no inline script or style runs. */
const POLICY = {
  defaultSrc: ["'self'"],
  imgSrc: ["'self'", "data:"],
  objectSrc: ["'none'"],
  baseUri: ["'none'"],
  formAction: ["'self'"],
  frameAncestors: ["'none'"],
};

export function createApp(desk: Desk, services: Services, { trustProxy = 0 } = {}): Express {
  const app = express().disable("x-powered-by").disable("etag").set("trust proxy", trustProxy);
  const pathOf = (path: string): string => API + path.replace(/\{(\w+)\}/g, ":$1");

  if (services.logger.isLevelEnabled("debug")) app.use(logRequests(services));
  for (const route of ROUTES) app[route.method](pathOf(route.path), serveRoute(desk, services, route));
  for (const path of new Set(ROUTES.map((route) => route.path))) {
    const allowed = ROUTES.filter((route) => route.path === path).map(({ method }) => method.toUpperCase());
    app.all(pathOf(path), (_, response) => {
      sendProblem(
        response.set("Allow", allowed.join(", ")),
        refuse("method-not-allowed", `Use ${allowed.join(" or ")} here.`),
      );
    });
  }

  // Whether a site is HTTPS for good is for its proxy to say.
  app.use(
    helmet({
      contentSecurityPolicy: { useDefaults: false, directives: POLICY },
      strictTransportSecurity: false,
    }),
  );
  app.use(publicSite(desk, services));
  app.use(webEditor());
  app.use((_, response) => sendProblem(response, notFound("route")));
  app.use(answerError(services));
  return app;
}

/** By the route's pattern, never by its address, which can hold a member's words. No header or body is logged. */
function whereOf({ method, route }: Request): object {
  return { method, route: route?.path };
}

function logRequests({ logger }: Services): RequestHandler {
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

function answerError({ logger, denials, metrics }: Services): ErrorRequestHandler {
  return (error, request, response, _next) => {
    const refusal = refusalFor(error) ?? (error?.status === 404 ? notFound("file") : undefined);
    const isHangUp = error?.code === "ERR_STREAM_PREMATURE_CLOSE" || error?.code === "ECONNABORTED";
    const where = whereOf(request);
    if (!refusal && !isHangUp) logger.error({ ...where, err: error }, "a request failed");
    if (refusal?.code === "unavailable") {
      logger.warn({ ...where, cause: error.message }, "a store is unavailable");
    }
    metrics.refused(refusal?.code ?? "internal");
    const denial = refusal && denialOf(request, response, refusal);
    if (denial) denials.note(denial);
    if (response.headersSent) return void response.destroy();
    sendProblem(
      response,
      refusal ?? refuse("internal", "Something went wrong on the server. Its log has the details."),
    );
  };
}
