import express, { type ErrorRequestHandler, type Request, type RequestHandler, type Router } from "express";
import { notFound, orThrow, refuse } from "../../domain/refusal.ts";
import { goWordHolder } from "../../domain/tree/walk.ts";
import type { Desk } from "../desk.ts";
import { problemOf, refusalFor, sendProblem } from "../http/problem.ts";
import { identify } from "../http/serve-route.ts";
import type { Services } from "../services.ts";
import { ASSETS, SITEMAP, urlOf } from "./addresses.ts";
import { robots, sitemap } from "./documents/sitemap.ts";
import { shownFor } from "./find-node.ts";
import { ASSET_FOLDER } from "./pages/icons.ts";
import { missingPage, problemPage } from "./pages/notices.ts";
import { formatOf, serveNode } from "./serve-node.ts";
import { send, type Visit } from "./visit.ts";

/** The tree as a web site, for reading without JavaScript. */
export function publicSite(desk: Desk, services: Services): Router {
  const { editors } = desk;
  const { logger } = services;

  const serve =
    (answer: (visit: Visit) => Promise<void>): RequestHandler =>
    async (request, response) => {
      // Every answer depends on who asks, and even a permanent redirect ends when a rename is undone.
      response.set({ "Cache-Control": "no-store", Vary: "Accept, Authorization, Cookie" });
      const reading = desk.reading(await identify(services, request, "public"));
      const visit = { request, response, reading, editors, logger };
      try {
        await answer(visit);
      } catch (error) {
        if (refusalFor(error)?.code !== "not-found" || !wantsPage(request)) throw error;
        send(visit, await missingPage(visit));
      }
    };

  return express
    .Router()
    .use(ASSETS, express.static(ASSET_FOLDER, { index: false, fallthrough: false }))
    .get(/^\/site(?:\/|$)/, serve(serveNode))
    .get("/go/:word", serve(serveGoWord))
    .get(
      SITEMAP,
      serve(async (visit) => send(visit, await sitemap(visit))),
    )
    .get(
      "/robots.txt",
      serve(async (visit) => send(visit, robots(visit))),
    )
    .use(["/site", "/go"], answerError(services));
}

async function serveGoWord({ request, response, reading }: Visit): Promise<void> {
  const node = await shownFor(reading, goWordHolder(reading.site, String(request.params.word)));
  response.redirect(urlOf(orThrow(node ?? notFound("page"))));
}

function wantsPage(request: Request): boolean {
  return formatOf({ request }) !== "jsonld";
}

/** A person gets a page where a program gets a problem document. */
function answerError({ logger }: Services): ErrorRequestHandler {
  return (error, request, response, next) => {
    if (response.headersSent) return next(error);
    const known = refusalFor(error);
    if (!known) logger.error({ err: error }, "a page of the site failed");
    const refusal =
      known ?? refuse("internal", "Something went wrong on the server. Its log has the details.");
    if (!wantsPage(request)) return sendProblem(response, refusal);
    const problem = problemOf(refusal);
    if (problem.status === 503) response.set("Retry-After", "1");
    response.status(problem.status).set("Cache-Control", "no-store").type("html").send(problemPage(problem));
  };
}
