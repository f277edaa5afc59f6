import { admit, CODE_NEEDED } from "../../api/sign-in/admit.ts";
import { PendingStep } from "../../api/sign-in/pending-steps.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { needsSetUp } from "../../domain/people/joining.ts";
import { lacksSecondFactor } from "../../domain/people/second-factor.ts";
import { isRefusal, type Refusal } from "../../domain/refusal.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import { html } from "../../editors/rendering/html.ts";
import { SECOND_FACTOR, SET_UP, SIGN_IN, SITE, signInUrl } from "../addresses.ts";
import { form } from "./fields.ts";
import { type FormVisit, formPage, goTo, type Redirect } from "./form.ts";

const CODE_PAGE = "/sign-in/code";

/** The epoch makes a new password end this too. */
const awaitingCode = new PendingStep<{ account: AccountId; epoch?: number; back?: string }>("awaiting_code");

/** Signs in somebody who has shown that an account is theirs, or first asks for its second factor. `back` is where they go then. */
export async function letIn(
  visit: FormVisit,
  account: AccountId,
  back?: string,
): Promise<Redirect | Refusal> {
  const { replica, vault } = visit.desk;
  const outcome = await admit(visit, account);
  if (outcome !== CODE_NEEDED) return isRefusal(outcome) ? outcome : onward(visit, account, back);
  const epoch = replica.site.accounts.get(account)?.epoch;
  await awaitingCode.begin(vault.records, visit.response, { account, epoch, back }, account);
  return goTo(CODE_PAGE);
}

/** With nowhere to return to, an administrator goes to the editor or the first set-up, and all others to the site. */
export function onward(
  { desk: { replica }, isSent }: FormVisit,
  account: AccountId,
  back?: string,
): Redirect {
  const { site } = replica;
  if (lacksSecondFactor(site, account)) return goTo(SECOND_FACTOR);
  const ownersPlace = isSent && needsSetUp(site) ? SET_UP : "/";
  return goTo(back ?? (isAdministrator({ site, caller: { account } }) ? ownersPlace : SITE));
}

export const codePage = formPage({
  path: CODE_PAGE,
  access: "public",

  async show(visit) {
    if (!(await awaitingCode.of(visit.desk.vault.records, visit.request))) return goTo(SIGN_IN);
    const hint = "The six digits that your app shows, or one of your recovery codes.";
    const fields = [{ name: "code", label: "Code", hint, autocomplete: "one-time-code", maxLength: 40 }];
    return {
      title: "Second factor",
      main: html`<h1>Second factor</h1>${form(visit, { button: "Sign in", fields })}`,
    };
  },

  async submit(visit) {
    const { replica, vault, writer } = visit.desk;
    await writer.refresh();
    const waiting = await awaitingCode.of(vault.records, visit.request);
    if (!waiting || waiting.epoch !== replica.site.accounts.get(waiting.account)?.epoch) {
      return goTo(waiting?.back ? signInUrl(waiting.back) : SIGN_IN);
    }
    const outcome = await admit(visit, waiting.account, visit.value("code") || " ");
    if (isRefusal(outcome)) return outcome;
    await awaitingCode.end(vault.records, visit.response);
    return onward(visit, waiting.account, waiting.back);
  },
});
