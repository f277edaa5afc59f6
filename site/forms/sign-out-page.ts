import { COOKIE, cookieOptions, tokenOf } from "../../api/sign-in/credentials.ts";
import { html } from "../../editors/rendering/html.ts";
import { SIGN_OUT, SITE } from "../addresses.ts";
import { form } from "./fields.ts";
import { formPage, goTo } from "./form.ts";

export const signOutPage = formPage({
  path: SIGN_OUT,
  access: "public",

  admitsWithoutSecondFactor: true,

  show(visit) {
    if (visit.caller.account === null) return goTo(SITE);
    const main = html`<h1>Sign out</h1>
      <p>This ends your sign-in in this browser. Your other devices stay signed in.</p>
      ${form(visit, { button: "Sign out" })}`;
    return { title: "Sign out", main };
  },

  async submit({ signIns, caller, request, response }) {
    if (caller.account !== null) await signIns.signOut(tokenOf(request) ?? "");
    response.clearCookie(COOKIE, cookieOptions(request));
    return goTo(SITE);
  },
});
