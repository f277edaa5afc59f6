import { noteAttempt } from "../../api/http/attempt.ts";
import { COOKIE, cookieOptions } from "../../api/sign-in/credentials.ts";
import { SIGN_IN_MS } from "../../api/sign-in/sign-ins.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { type AccessContext, isAdministrator } from "../../domain/rights/access.ts";
import { foldName } from "../../domain/tree/names.ts";
import { html } from "../../editors/rendering/html.ts";
import { SIGN_IN, SITE } from "../addresses.ts";
import { form } from "./fields.ts";
import { type FormVisit, formPage, goTo, type Redirect, returnAddress } from "./form.ts";

export const signInPage = formPage({
  path: SIGN_IN,
  access: "public",

  show(visit) {
    if (visit.caller.account !== null && !visit.isSent) return onward(visit, visit.reading);
    const main = html`<h1>Sign in</h1>
      ${form(visit, {
        button: "Sign in",
        returnTo: returnAddress(visit),
        fields: [
          { name: "login", label: "Login", autocomplete: "username", maxLength: 256 },
          { name: "password", label: "Password", type: "password", autocomplete: "current-password" },
        ],
      })}`;
    return { title: "Sign in", main };
  },

  async submit(visit) {
    const { signIns, request, response, value } = visit;
    const { site } = visit.desk.replica;
    noteAttempt(response, { account: site.logins.get(foldName(value("login"))) ?? null });
    const signIn = await signIns.signIn(value("login"), value("password"), request.ip ?? "");
    if (isRefusal(signIn)) return signIn;
    response.cookie(COOKIE, signIn.token, { ...cookieOptions(request), maxAge: SIGN_IN_MS });
    return onward(visit, { site, caller: { account: signIn.account } });
  },
});

/** With nowhere to return to, an administrator goes to the editor and everybody else to the site. */
function onward(visit: FormVisit, member: AccessContext): Redirect {
  return goTo(returnAddress(visit) ?? (isAdministrator(member) ? "/" : SITE));
}
