import { problemOf } from "../../api/http/problem.ts";
import { readInvitation } from "../../api/joining/invitations.ts";
import { changeOwn } from "../../api/own-account/change-own.ts";
import { setOwnSignOn } from "../../commands/accounts/sign-on.ts";
import { signOnKeyOf } from "../../domain/people/person-details.ts";
import { forbidden, orThrow, Refused } from "../../domain/refusal.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { ACCOUNT, SIGN_IN, SIGN_ON } from "../addresses.ts";
import { type FormVisit, formPage, goTo, returnAddress, type Shown } from "../forms/form.ts";
import { letIn } from "../forms/let-in.ts";
import { followGroups } from "./follow-groups.ts";
import { welcomeStranger } from "./stranger-page.ts";
import { CALLBACK, leaveForProvider, providerOf, trip } from "./trip.ts";

/** For the pages on which one signs in or joins. */
export function signOnLink(visit: FormVisit, invitation?: string): Html | undefined {
  const query = new URLSearchParams({ ...(invitation && { invitation }) });
  const back = returnAddress(visit);
  if (back) query.set("then", back);
  const address = query.size > 0 ? `${SIGN_ON}?${query}` : SIGN_ON;
  return (
    visit.provider &&
    html`<p><a class="button plain" href="${address}">Continue with ${visit.provider.name}</a></p>`
  );
}

export const signOnPage = formPage({
  path: SIGN_ON,
  access: "public",
  async show(visit) {
    const code = visit.value("invitation");
    const invitation = code ? (await readInvitation(visit.desk, code))?.id : undefined;
    return orExplain(leaveForProvider(visit, { back: returnAddress(visit), invitation }));
  },
});

export const callbackPage = formPage({
  path: CALLBACK,
  access: "public",
  show: (visit) => orExplain(comeBack(visit)),
});

async function comeBack(visit: FormVisit): Promise<Shown> {
  const { desk, request, response, caller } = visit;
  const begun = await trip.of(desk.vault.records, request);
  if (!begun) throw new Refused(forbidden("This sign-in took too long, or was begun in another browser."));
  await trip.end(desk.vault.records, response);
  const vouched = await providerOf(visit).finish(
    new URL(request.originalUrl, visit.publicUrl()),
    begun.checks,
  );
  await desk.writer.refresh();

  if (begun.linking) {
    if (begun.linking !== caller.account)
      throw new Refused(forbidden("You have signed out meanwhile, so nothing was linked."));
    await changeOwn({ desk, caller: { account: begun.linking } }, setOwnSignOn, vouched.identity);
    return goTo(`${ACCOUNT}/sign-on`);
  }
  const account = desk.replica.site.signOns.get(signOnKeyOf(vouched.identity));
  if (!account) return welcomeStranger(visit, vouched, begun);
  await followGroups(visit, account, vouched);
  return orThrow(await letIn(visit, account, begun.back));
}

/** A password works whatever becomes of the provider, so every failure leads there. */
function orExplain(work: Promise<Shown>): Promise<Shown> {
  return work.catch((error) => {
    if (!(error instanceof Refused) || error.refusal.code === "not-found") throw error;
    const main = html`<h1>Single sign-on did not work</h1><p class="fault" role="alert">${error.message}</p>
      <p><a href="${SIGN_IN}">Try again, or sign in with a password</a>.</p>`;
    return { title: "Single sign-on", main, status: problemOf(error.refusal).status };
  });
}
