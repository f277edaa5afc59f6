import { noteAttempt } from "../../api/http/attempt.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { foldName } from "../../domain/tree/names.ts";
import { html } from "../../editors/rendering/html.ts";
import { SIGN_IN } from "../addresses.ts";
import { signInHelp } from "../joining/joining-links.ts";
import { signOnLink } from "../sign-on/sign-on-pages.ts";
import { form } from "./fields.ts";
import { formPage, returnAddress } from "./form.ts";
import { letIn, onward } from "./let-in.ts";

export const signInPage = formPage({
  path: SIGN_IN,
  access: "public",

  show(visit) {
    if (visit.caller.account !== null && !visit.isSent)
      return onward(visit, visit.caller.account, returnAddress(visit));
    const main = html`<h1>Sign in</h1>
      ${form(visit, {
        button: "Sign in",
        returnTo: returnAddress(visit),
        fields: [
          { name: "login", label: "Login", autocomplete: "username", maxLength: 256 },
          { name: "password", label: "Password", type: "password", autocomplete: "current-password" },
        ],
      })}
      ${signOnLink(visit)}${signInHelp(visit.reading.site)}`;
    return { title: "Sign in", main };
  },

  async submit(visit) {
    const { signIns, request, response, value } = visit;
    const { site } = visit.desk.replica;
    noteAttempt(response, { account: site.logins.get(foldName(value("login"))) ?? null });
    const account = await signIns.check(value("login"), value("password"), request.ip ?? "");
    return isRefusal(account) ? account : letIn(visit, account.id, returnAddress(visit));
  },
});
