import { changeOwn } from "../../api/own-account/change-own.ts";
import { accountOf, checkItIsThem } from "../../api/own-account/check-it-is-them.ts";
import { beginSignIn } from "../../api/sign-in/admit.ts";
import { hashPassword } from "../../commands/accounts/passwords.ts";
import { setPassword } from "../../commands/accounts/set-password.ts";
import { html } from "../../editors/rendering/html.ts";
import { ACCOUNT } from "../addresses.ts";
import { form, success } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { checkNewPassword, newPasswordField } from "../joining/new-password.ts";
import { accountPage, proofField } from "./account-page.ts";

const PATH = `${ACCOUNT}/password`;

export const passwordPage = formPage({
  path: PATH,
  access: "member",

  async show(visit) {
    const current = await proofField(visit);
    const wanted = newPasswordField("New password", "It signs you out everywhere else.");
    return accountPage(
      visit,
      "Password",
      html`${visit.value("saved") && success("Your password has been set.")}
        ${!current && html`<p>You have no password here, since you come by single sign-on. With one, you can get in when that is down.</p>`}
        ${form(visit, { button: "Set password", fields: [current, wanted] })}`,
    );
  },

  async submit(visit) {
    const password = visit.value("password");
    const refusal = checkNewPassword(password) ?? (await checkItIsThem(visit, visit.value("current")));
    if (refusal) return refusal;
    await changeOwn(visit, setPassword, await hashPassword(password), { account: visit.caller.account });
    await beginSignIn(visit, accountOf(visit));
    return goTo(`${PATH}?saved=1`);
  },
});
