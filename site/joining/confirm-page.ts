import { confirmEmail } from "../../api/joining/email.ts";
import { CONFIRM_PAGE, readLink, SIGN_UP_PAGE } from "../../api/joining/links.ts";
import { invalid } from "../../domain/refusal.ts";
import { html } from "../../editors/rendering/html.ts";
import { personOf } from "../../projections/reading/reading.ts";
import { EMAIL_PAGE, SIGN_IN, SITE } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import { formPage } from "../forms/form.ts";
import { notice } from "../pages/notices.ts";
import { deadLink, waitingForApproval } from "./notices.ts";
import { LOGIN_FIELD } from "./sign-up-fields.ts";

export const confirmPage = formPage({
  path: CONFIRM_PAGE,
  access: "public",

  async show(visit) {
    const code = visit.value("code");
    const purpose = await readLink(visit, code);
    if (!purpose || purpose.type === "reset") {
      return deadLink(html`<p>If you have an account, <a href="${EMAIL_PAGE}">check or change your address</a>.
        If not, <a href="${SIGN_UP_PAGE}">sign up again</a>.</p>`);
    }
    const isSignUp = purpose.type === "sign-up";
    const login = isSignUp
      ? purpose.applicant.login
      : personOf(visit.reading.site, purpose.for.account).login;
    // A login is not held while its address is checked, so somebody else may have it by now.
    const mustChoose = isSignUp && (visit.refusal?.code === "name-taken" || visit.value("login") !== "");
    const body = html`<p>Use <b>${purpose.email}</b> for the account <b>${login}</b>? Confirm only if that account is yours.</p>
      ${form(visit, { button: "Confirm", hidden: { code }, fields: [mustChoose && LOGIN_FIELD] })}`;
    return notice("Confirm your address", body);
  },

  async submit(visit) {
    const login = visit.value("login") || undefined;
    if (login && [...login].length > 64) return invalid("login", "A login has at most 64 characters.");
    const { account, waitsFor } = await confirmEmail(visit, visit.value("code"), login);
    if (waitsFor) return waitingForApproval();
    const [url, label] =
      visit.caller.account === account ? [SITE, "Go to the home page"] : [SIGN_IN, "Sign in"];
    return notice("Your address is confirmed", html`<p><a class="button" href="${url}">${label}</a></p>`);
  },
});
