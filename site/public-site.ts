import express, { type Request, type RequestHandler, type Response, type Router } from "express";
import type { Desk } from "../api/desk.ts";
import { answerError } from "../api/http/answer-error.ts";
import { refusalFor, sendProblem } from "../api/http/problem.ts";
import { identify } from "../api/http/serve-route.ts";
import type { Problem } from "../api/resources.ts";
import type { Services } from "../api/services.ts";
import { MOVED_PATH } from "../commands/nodes/aliases.ts";
import { notFound, orThrow } from "../domain/refusal.ts";
import { goWordHolder } from "../domain/tree/walk.ts";
import { MEMBERS_PATH } from "../editors/rendering/people.ts";
import { ASSETS, LOGO_PATH, SITEMAP, THEME, urlOf } from "./addresses.ts";
import { serveNames, servePreview } from "./boards/writing-aids.ts";
import { robots, sitemap } from "./documents/sitemap.ts";
import { shownFor } from "./find-node.ts";
import { FORM_PAGES } from "./forms/form-pages.ts";
import { serveForm } from "./forms/serve-form.ts";
import { addressOfAlias, mayBeOldAddress, newAddressFor } from "./moved-here.ts";
import { serveLogo, serveTheme } from "./pages/brand.ts";
import { ASSET_FOLDER } from "./pages/icons.ts";
import { inLayout } from "./pages/layout.ts";
import { memberPage, serveMemberPicture } from "./pages/member-page.ts";
import { missing, problemPage } from "./pages/notices.ts";
import { inPreview } from "./proposals/preview.ts";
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
      // A form on the page must be able to say where it comes from. Other sites are told nothing.
      response.set("Referrer-Policy", "same-origin");
      const reading = desk.reading(await identify(services, request, "public"));
      const asOf = { head: desk.replica.head.hash, lastEdit: desk.replica.lastEdit };
      const visit = { request, response, desk, reading, editors, logger, asOf };
      try {
        await answer(visit);
      } catch (error) {
        if (refusalFor(error)?.code !== "not-found" || !wantsPage(request)) throw error;
        send(visit, await inLayout(visit, missing(visit)));
      }
    };

  const forms = express.Router();
  for (const page of FORM_PAGES) {
    const handler = serveForm(desk, services, page);
    forms.route(page.path).get(handler).post(handler);
  }

  return express
    .Router()
    .get(
      /^\/site(?:\/|$)/,
      serve(async (visit) => serveNode(await inPreview(visit))),
    )
    .use(ASSETS, express.static(ASSET_FOLDER, { index: false, fallthrough: false }))
    .use(forms.use(answerError(services, sendProblemPage)))
    .get("/go/:word", serve(serveGoWord))
    .get(
      `${MEMBERS_PATH}/:id`,
      serve(async (visit) => send(visit, await memberPage(visit, String(visit.request.params.id)))),
    )
    .get(`${MEMBERS_PATH}/:id/picture/:picture`, serve(serveMemberPicture))
    .post("/post/preview", serve(servePreview))
    .get("/post/names", serve(serveNames))
    .get(LOGO_PATH, serve(serveLogo))
    .get(THEME, serveTheme)
    .get(
      SITEMAP,
      serve(async (visit) => send(visit, await sitemap(visit))),
    )
    .get(
      "/robots.txt",
      serve(async (visit) => send(visit, robots(visit))),
    )
    .get(
      `${MOVED_PATH}/:alias`,
      serve(async ({ request, response, reading }) => {
        response.redirect(
          orThrow((await addressOfAlias(reading, String(request.params.alias))) ?? notFound("page")),
        );
      }),
    )
    .get(/^\//, async (request, response, next) => {
      if (!mayBeOldAddress(request)) return next();
      const address = await newAddressFor(request, desk.reading(await identify(services, request, "public")));
      if (address) response.set("Cache-Control", "no-store").redirect(301, address);
      else next();
    })
    .use(["/site", "/go", MOVED_PATH, MEMBERS_PATH], answerError(services, sendProblemPage));
}

async function serveGoWord({ request, response, reading }: Visit): Promise<void> {
  const node = await shownFor(reading, goWordHolder(reading.site, String(request.params.word)));
  response.redirect(urlOf(orThrow(node ?? notFound("page"))));
}

function wantsPage(request: Request): boolean {
  return formatOf({ request }) !== "jsonld";
}

/** A person gets a page where a program gets a problem document. */
function sendProblemPage(response: Response, problem: Problem): void {
  if (wantsPage(response.req)) {
    response.status(problem.status).set("Cache-Control", "no-store").type("html").send(problemPage(problem));
  } else sendProblem(response, problem);
}
