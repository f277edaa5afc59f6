import { countHourly } from "../../api/joining/hourly-limit.ts";
import { networkOf } from "../../api/sign-in/network.ts";
import { PendingStep } from "../../api/sign-in/pending-steps.ts";
import type { Checks, Provider } from "../../api/sign-on/provider.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { notFound, orThrow } from "../../domain/refusal.ts";
import { html } from "../../editors/rendering/html.ts";
import { SIGN_ON } from "../addresses.ts";
import type { FormVisit } from "../forms/form.ts";
import type { Page } from "../pages/layout.ts";

export const CALLBACK = `${SIGN_ON}/callback`;

export interface Purpose {
  /** The signed-in member who wants to link it. */
  readonly linking?: AccountId;
  readonly back?: string;
  /** Its id, not its code. */
  readonly invitation?: string;
}

/** A browser's trip to the provider and back. */
export const trip = new PendingStep<Purpose & { readonly checks: Checks }>("sign_on");

export function providerOf({ provider }: Pick<FormVisit, "provider">): Provider {
  return orThrow(provider ?? notFound("page"));
}

/** The policy of our pages lets no form lead to another host, not even by a redirect. So a page sends the browser on. */
export async function leaveForProvider(visit: FormVisit, purpose: Purpose): Promise<Page> {
  const provider = providerOf(visit);
  const what = "Too many sign-ons have come from your network; try again in an hour";
  orThrow(await countHourly(visit.desk, "signOnsPerHour", networkOf(visit.request.ip ?? ""), what));
  const { url, checks } = await provider.begin(visit.publicUrl() + CALLBACK);
  await trip.begin(visit.desk.vault.records, visit.response, { ...purpose, checks }, purpose.linking);
  visit.response.set("Refresh", `0; url=${url}`);
  return {
    title: "Single sign-on",
    main: html`<h1>Single sign-on</h1><p><a class="button" href="${url}">Go on to ${provider.name}</a></p>`,
  };
}
