import { askToChangeEmail, changeEmail } from "../../api/joining/email.ts";
import { checkItIsThem } from "../../api/own-account/check-it-is-them.ts";
import { orThrow } from "../../domain/refusal.ts";
import { html } from "../../editors/rendering/html.ts";
import { accountPage, proofField } from "../account/account-page.ts";
import { EMAIL_PAGE } from "../addresses.ts";
import { type Field, form, success } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { linkOnItsWay } from "./notices.ts";

export const emailPage = formPage({
  path: EMAIL_PAGE,
  access: "member",

  async show(visit) {
    const address = await visit.addresses.addressOf(visit.caller.account);
    const proof = await proofField(visit);
    const email: Field = {
      name: "email",
      label: "New address",
      type: "email",
      autocomplete: "email",
      hint: `It counts once you have opened the link that is sent to it.${address ? " The old address is then told." : ""}`,
    };
    const body = html`${visit.value("sent") && success(linkOnItsWay(visit, html`So that you can confirm the new address,`))}
      <p>${address ? html`Your address is <b>${address}</b>. Other members never see it.` : "Your account has no address, so you cannot reset a lost password by yourself."}</p>
      ${form(visit, { name: "change", button: "Send the link", fields: [email, proof] })}
      ${address && html`<h2>Remove your address</h2>${form(visit, { name: "remove", button: "Remove it", isDangerous: true, fields: [proof] })}`}`;
    return accountPage(visit, "E-mail", body);
  },

  async submit(visit) {
    orThrow(await checkItIsThem(visit, visit.value("current")));
    if (visit.value("form") === "remove") {
      await changeEmail(visit, visit.caller, null);
      return goTo(EMAIL_PAGE);
    }
    await askToChangeEmail(visit, visit.caller, visit.value("email"));
    return goTo(`${EMAIL_PAGE}?sent=1`);
  },
});
