import { buffer } from "node:stream/consumers";
import type { Request, RequestHandler } from "express";
import type { Desk } from "../../api/desk.ts";
import { noteAttempt, noteRefusal } from "../../api/http/attempt.ts";
import { problemOf, refusalFor } from "../../api/http/problem.ts";
import { bodyOf } from "../../api/http/request-body.ts";
import type { Services } from "../../api/services.ts";
import { checkSameSite, tokenOf } from "../../api/sign-in/credentials.ts";
import { GUEST } from "../../domain/accounts.ts";
import { lacksSecondFactor } from "../../domain/people/second-factor.ts";
import { isRefusal, orThrow, type Refusal } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { html } from "../../editors/rendering/html.ts";
import { SECOND_FACTOR, signInUrl } from "../addresses.ts";
import { inLayout, NO_INDEX } from "../pages/layout.ts";
import { parameter } from "../visit.ts";
import type { FormPage, FormVisit, Shown } from "./form.ts";

const FORM_BYTES = 64 * 1024;

/** What every page with forms does around its own work, for both GET and POST. */
export function serveForm(desk: Desk, services: Services, page: FormPage): RequestHandler {
  return async (request, response) => {
    // Under "no-referrer" a browser posts with the Origin "null", which over plain HTTP is all there is to check.
    response.set({ "Cache-Control": "private, no-store", "Referrer-Policy": "same-origin" });
    const isSent = request.method === "POST";
    if (isSent) orThrow(checkSameSite(request));
    const sent = isSent ? await fieldsOf(desk, request) : undefined;
    const token = tokenOf(request);
    const caller = (token && (await services.signIns.holderOf(token))) || GUEST;
    const mustTurnOn =
      caller.account !== null && !caller.key && lacksSecondFactor(desk.replica.site, caller.account);
    if (mustTurnOn && !page.admitsWithoutSecondFactor) return response.redirect(303, SECOND_FACTOR);
    noteAttempt(response, { account: caller.account, key: caller.key });
    if (page.access !== "public" && caller.account === null) {
      return response.redirect(303, signInUrl(request.originalUrl));
    }
    const reading = desk.reading(mustTurnOn ? GUEST : caller);
    if (page.access === "administrator") orThrow(needAdministrator(reading, "This page"));

    const value = (name: string): string => (sent ? sent.get(name) : parameter({ request }, name)) ?? "";
    const { editors } = desk;
    const visit: FormVisit = {
      ...services,
      desk,
      editors,
      caller,
      reading,
      request,
      response,
      value,
      isSent,
    };
    const outcome = isSent ? await submit(page, visit) : await page.show(visit);
    // The form may have changed the site, and its answer must show that.
    const after = { ...visit, reading: desk.reading(reading.caller) };
    if (!isRefusal(outcome)) return answer(after, outcome);
    noteRefusal(services, request, response, outcome);
    const { status } = problemOf(outcome);
    // 401 would ask the browser for HTTP authentication.
    await answer(after, await page.show({ ...after, refusal: outcome }), status === 401 ? 403 : status);
  };
}

async function submit(page: FormPage, visit: FormVisit): Promise<Shown | Refusal> {
  try {
    return await (page.submit ?? page.show)(visit);
  } catch (error) {
    return refusalFor(error) ?? Promise.reject(error);
  }
}

async function fieldsOf({ rules }: Desk, request: Request): Promise<URLSearchParams> {
  const body = await buffer(bodyOf(request, { ...rules.limits, changeBytes: FORM_BYTES }, "changeBytes"));
  return new URLSearchParams(body.toString());
}

async function answer(visit: FormVisit, shown: Shown, status = 200): Promise<void> {
  if ("goTo" in shown) return visit.response.redirect(303, shown.goTo);
  const main = html`<div class="form-page">${shown.main}</div>`;
  const { text } = await inLayout(visit, { ...shown, main, head: [NO_INDEX, shown.head] });
  visit.response
    .status(shown.status ?? status)
    .type("html")
    .send(text);
}
