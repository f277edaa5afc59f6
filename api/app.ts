import express, { type Express, type Router } from "express";
import helmet from "helmet";
import { notFound, Refused, refuse } from "../domain/refusal.ts";
import type { Desk } from "./desk.ts";
import { answerError } from "./http/answer-error.ts";
import { noteDenial } from "./http/attempt.ts";
import { logRequests } from "./http/request-log.ts";
import { serveRoute } from "./http/serve-route.ts";
import { ROUTES } from "./routes/index.ts";
import type { Services } from "./services.ts";
import { serveTlog } from "./tlog/serve-tlog.ts";
import { webEditor } from "./web-editor.ts";

const API = "/api/v1";

/** Nothing loads from another host, and no inline script or style runs. */
const POLICY = {
  defaultSrc: ["'self'"],
  imgSrc: ["'self'", "data:"],
  objectSrc: ["'none'"],
  baseUri: ["'none'"],
  formAction: ["'self'"],
  frameAncestors: ["'none'"],
};

export interface AppSettings {
  /** How many reverse proxies stand in front, whose X-Forwarded headers are to be believed. */
  readonly trustProxy?: number;
  /** Makes the routes of the server-rendered site, which builds on this folder and so is handed in. */
  readonly site: (desk: Desk, services: Services) => Router;
}

export function createApp(desk: Desk, services: Services, { trustProxy = 0, site }: AppSettings): Express {
  const app = express().disable("x-powered-by").disable("etag").set("trust proxy", trustProxy);

  if (services.logger.isLevelEnabled("debug")) app.use(logRequests(services));
  const pages = pageRoutes(desk, services, site);
  const groups = apiRoutes(desk, services);
  app.use((request, response, next) => (groups.get(groupOf(request.url)) ?? pages)(request, response, next));
  app.use(pages);
  app.use(answerError(services));
  return app;
}

/** Express tries its routes one by one. So they are grouped by the first step of their paths, and it tries only a few. */
function apiRoutes(desk: Desk, services: Services): Map<string, Router> {
  const groups = new Map<string, Router>();
  const routeAt = (path: string) => {
    const router = groups.get(groupOf(API + path)) ?? express.Router();
    groups.set(groupOf(API + path), router);
    return router.route(API + path.replace(/\{(\w+)\}/g, ":$1"));
  };
  for (const route of ROUTES)
    routeAt(route.path)[route.method](serveRoute(desk, services, route), noteDenial(services));
  for (const path of new Set(ROUTES.map((route) => route.path))) {
    const allowed = ROUTES.filter((route) => route.path === path).map(({ method }) => method.toUpperCase());
    routeAt(path).all((_, response) => {
      response.set("Allow", allowed.join(", "));
      throw new Refused(refuse("method-not-allowed", `Use ${allowed.join(" or ")} here.`));
    });
  }
  return groups;
}

/** A proxy may send the whole address, with its scheme and host. */
function groupOf(url: string): string {
  return /^(?:\w+:\/\/[^/]*)?\/api\/v1\/([^/?#]*)/i.exec(url)?.[1]?.toLowerCase() ?? "";
}

/** All that is not the API. It answers every request, if only to say that there is no such route. */
function pageRoutes(desk: Desk, services: Services, site: AppSettings["site"]): Router {
  // Whether a site is HTTPS for good is for its proxy to say.
  const headers = helmet({
    contentSecurityPolicy: { useDefaults: false, directives: POLICY },
    strictTransportSecurity: false,
  });
  return express
    .Router()
    .use(headers)
    .use("/tlog", serveTlog(desk, services))
    .use(site(desk, services))
    .use(webEditor())
    .use(() => {
      throw new Refused(notFound("route"));
    });
}
