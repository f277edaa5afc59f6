import express, { type ErrorRequestHandler, type Express } from "express";
import helmet from "helmet";
import { notFound, refuse } from "../domain/refusal.ts";
import type { Desk } from "./desk.ts";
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

function answerError({ logger }: Services): ErrorRequestHandler {
  return (error, request, response, _next) => {
    const refusal = refusalFor(error) ?? (error?.status === 404 ? notFound("file") : undefined);
    const isHangUp = error?.code === "ERR_STREAM_PREMATURE_CLOSE" || error?.code === "ECONNABORTED";
    // The route's pattern, never its address: a query can hold a member's words.
    const where = { method: request.method, route: request.route?.path };
    if (!refusal && !isHangUp) logger.error({ ...where, err: error }, "a request failed");
    if (refusal?.code === "unavailable")
      logger.warn({ ...where, cause: error.message }, "a store is unavailable");
    if (response.headersSent) return void response.destroy();
    sendProblem(
      response,
      refusal ?? refuse("internal", "Something went wrong on the server. Its log has the details."),
    );
  };
}
