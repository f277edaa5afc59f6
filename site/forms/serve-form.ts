import type { RequestHandler } from "express";
import type { Desk } from "../../api/desk.ts";
import { noteAttempt, noteRefusal } from "../../api/http/attempt.ts";
import { problemOf, refusalFor } from "../../api/http/problem.ts";
import type { Services } from "../../api/services.ts";
import { checkSameSite, tokenOf } from "../../api/sign-in/credentials.ts";
import type { Caller } from "../../domain/accounts.ts";
import { GUEST } from "../../domain/accounts.ts";
import { lacksSecondFactor } from "../../domain/people/second-factor.ts";
import { isRefusal, orThrow, type Refusal } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { html } from "../../editors/rendering/html.ts";
import { SECOND_FACTOR, signInUrl } from "../addresses.ts";
import { inLayout, NO_INDEX } from "../pages/layout.ts";
import { missing } from "../pages/notices.ts";
import { parameter } from "../visit.ts";
import type { FormPage, FormVisit, Shown } from "./form.ts";
import { readForm } from "./read-form.ts";
import { signedOutPage } from "./signed-out-page.ts";

/** What every page with forms does around its own work, for both GET and POST. */
export function serveForm(desk: Desk, services: Services, page: FormPage): RequestHandler {
  return async (request, response) => {
    // Under "no-referrer" a browser posts with the Origin "null", which over plain HTTP is all there is to check.
    response.set({ "Cache-Control": "private, no-store", "Referrer-Policy": "same-origin" });
    const isSent = request.method === "POST";
    if (isSent && !page.isOpenToOtherSites) orThrow(checkSameSite(request));
    const identified = async (): Promise<Caller> => {
      const token = tokenOf(request);
      return (token && (await services.signIns.holderOf(token))) || GUEST;
    };
    const sent = isSent
      ? await readForm(desk, request, page, page.takesFiles ? await identified() : GUEST)
      : undefined;
    // A form can be sent as slowly as its sender likes, and they may have been shut out meanwhile.
    const caller = await identified();
    const mustTurnOn =
      caller.account !== null && !caller.key && lacksSecondFactor(desk.replica.site, caller.account);
    if (mustTurnOn && !page.admitsWithoutSecondFactor) return response.redirect(303, SECOND_FACTOR);
    noteAttempt(response, { account: caller.account, key: caller.key });
    const isShutOut = page.access !== "public" && caller.account === null;
    if (isShutOut && !(sent && page.writing)) return response.redirect(303, signInUrl(request.originalUrl));
    const reading = desk.reading(mustTurnOn ? GUEST : caller);
    if (page.access === "administrator") orThrow(needAdministrator(reading, "This page"));

    // Browsers send every line break as two characters.
    const value = (name: string): string =>
      (sent ? sent.fields.get(name)?.replaceAll("\r\n", "\n") : parameter({ request }, name)) ?? "";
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
      values: (name) => sent?.fields.getAll(name) ?? [],
      uploads: sent?.uploads ?? [],
    };
    if (isShutOut && sent) return answer(visit, signedOutPage(visit, sent.fields, page));
    const outcome = sent ? (sent.refusal ?? (await submit(page, visit))) : await show(page, visit);
    // The form may have changed the site, and its answer must show that.
    const after = { ...visit, reading: desk.reading(reading.caller) };
    if (!isRefusal(outcome)) return answer(after, outcome);
    noteRefusal(services, request, response, outcome);
    const { status } = problemOf(outcome);
    // 401 would ask the browser for HTTP authentication.
    await answer(after, await show(page, { ...after, refusal: outcome }), status === 401 ? 403 : status);
  };
}

async function submit(page: FormPage, visit: FormVisit): Promise<Shown | Refusal> {
  try {
    return await (page.submit ?? page.show)(visit);
  } catch (error) {
    return refusalFor(error) ?? Promise.reject(error);
  }
}

/** If what the form is about has gone meanwhile, the writer still gets their words back. */
async function show(page: FormPage, visit: FormVisit): Promise<Shown> {
  try {
    return await page.show(visit);
  } catch (error) {
    const refusal = refusalFor(error);
    const text = refusal && visit.isSent && page.writing && visit.value(page.writing);
    if (!text) return refusal?.code === "not-found" ? missing(visit) : Promise.reject(error);
    const main = html`<h1>This could not be sent</h1><p class="fault" role="alert">${refusal.detail}</p>
<div class="form"><label for="kept">Your text, to copy</label><textarea id="kept" rows="10" dir="auto">\n${text}</textarea></div>`;
    return { title: "This could not be sent", main };
  }
}

async function answer(visit: FormVisit, shown: Shown, status = 200): Promise<void> {
  if ("goTo" in shown) return visit.response.redirect(303, shown.goTo);
  const main = html`<div class="form-page${shown.isWide && " wide"}">${shown.main}</div>`;
  const { text } = await inLayout(visit, { ...shown, main, head: [NO_INDEX, shown.head] });
  visit.response
    .status(shown.status ?? status)
    .type("html")
    .send(text);
}
