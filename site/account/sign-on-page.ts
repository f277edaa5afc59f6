import { changeOwn } from "../../api/own-account/change-own.ts";
import { accountOf, checkItIsThem } from "../../api/own-account/check-it-is-them.ts";
import { hasPassword } from "../../commands/accounts/passwords.ts";
import { setOwnSignOn } from "../../commands/accounts/sign-on.ts";
import { forbidden, orThrow } from "../../domain/refusal.ts";
import { html } from "../../editors/rendering/html.ts";
import { ACCOUNT } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { leaveForProvider, providerOf } from "../sign-on/trip.ts";
import { accountPage, type MemberVisit, proofField } from "./account-page.ts";

const PATH = `${ACCOUNT}/sign-on`;

export const ownSignOnPage = formPage({
  path: PATH,
  access: "member",

  async show(visit) {
    const { name } = providerOf(visit);
    const [text, button] = isLinked(visit)
      ? [html`You can sign in here with your account at ${name}.`, "Unlink"]
      : [html`Link your account at ${name}, and you can sign in here with that.`, "Link"];
    return accountPage(
      visit,
      "Single sign-on",
      html`<p>${text}</p>${form(visit, { button, fields: [await proofField(visit)] })}`,
    );
  },

  async submit(visit) {
    orThrow(await checkItIsThem(visit, visit.value("current")));
    if (!isLinked(visit)) return leaveForProvider(visit, { linking: visit.caller.account });
    if (!(await hasPassword(visit.desk.vault, accountOf(visit))))
      return forbidden("Set a password first, or you would have no way to sign in.");
    await changeOwn(visit, setOwnSignOn, null);
    return goTo(PATH);
  },
});

function isLinked({ desk, caller }: MemberVisit): boolean {
  return desk.replica.site.people.get(caller.account)?.signOn !== undefined;
}
