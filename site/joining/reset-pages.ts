import { LOST_PASSWORD_PAGE, RESET_PAGE, readLink } from "../../api/joining/links.ts";
import { askForReset, confirmReset } from "../../api/joining/password-resets.ts";
import { html } from "../../editors/rendering/html.ts";
import { personOf } from "../../projections/reading/reading.ts";
import { SIGN_IN } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import { formPage } from "../forms/form.ts";
import { notice } from "../pages/notices.ts";
import { checkNewPassword, newPasswordField } from "./new-password.ts";
import { deadLink, linkOnItsWay } from "./notices.ts";

export const lostPasswordPage = formPage({
  path: LOST_PASSWORD_PAGE,
  access: "public",

  show: (visit) =>
    notice(
      "Lost your password?",
      html`<p>Give your account's e-mail address, and you get a link to choose a new one.</p>
        ${form(visit, {
          button: "Send me a link",
          fields: [{ name: "email", label: "E-mail address", type: "email", autocomplete: "email" }],
        })}
        <p>If your account has no address, ask an administrator for a link.</p>`,
    ),

  async submit(visit) {
    await askForReset(visit, visit.value("email"), visit.request.ip ?? "");
    const title = visit.mailer.isSending ? "Check your mail" : "Ask an administrator";
    return notice(title, html`<p>${linkOnItsWay(visit, html`If that address has an account,`)}</p>`);
  },
});

export const resetPage = formPage({
  path: RESET_PAGE,
  access: "public",

  async show(visit) {
    const code = visit.value("code");
    const purpose = await readLink(visit, code);
    if (purpose?.type !== "reset") {
      return deadLink(html`<p><a class="button" href="${LOST_PASSWORD_PAGE}">Get a new link</a></p>`);
    }
    const { login } = personOf(visit.reading.site, purpose.for.account);
    const body = html`<p>This is for the account <b>${login}</b>. It will be signed out everywhere.</p>
      ${form(visit, { button: "Set the password", hidden: { code }, fields: [newPasswordField("New password")] })}`;
    return notice("Choose a new password", body);
  },

  async submit(visit) {
    const refusal = checkNewPassword(visit.value("password"));
    if (refusal) return refusal;
    await confirmReset(visit, visit.value("code"), visit.value("password"));
    return notice("Your new password is set", html`<p><a class="button" href="${SIGN_IN}">Sign in</a></p>`);
  },
});
