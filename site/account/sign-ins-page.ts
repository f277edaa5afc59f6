import { accountOf } from "../../api/own-account/check-it-is-them.ts";
import { signInsOf } from "../../api/own-account/own-sign-ins.ts";
import { tokenOf } from "../../api/sign-in/credentials.ts";
import { sha256Of } from "../../commands/content.ts";
import { html } from "../../editors/rendering/html.ts";
import { time } from "../../editors/rendering/times.ts";
import { ACCOUNT } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { accountPage } from "./account-page.ts";

const PATH = `${ACCOUNT}/sign-ins`;
const MOST_LISTED = 50;

export const signInsPage = formPage({
  path: PATH,
  access: "member",

  async show(visit) {
    const all = await signInsOf(visit.desk.vault.records, accountOf(visit));
    const here = sha256Of(tokenOf(visit.request) ?? "");
    const rows = all.slice(0, MOST_LISTED).map(
      ({
        id,
        began,
        browser,
      }) => html`<li><div>${browser ?? "A program"}<br><small>Since ${time(began)}</small></div>
        ${id === here ? html`<span class="tag">This one</span>` : form(visit, { button: "End", name: id })}</li>`,
    );
    const ending =
      all.length > 2 && form(visit, { button: "End all the others", name: "others", isDangerous: true });
    return accountPage(
      visit,
      "Sign-ins",
      html`<p>You are signed in at these places.</p><ul class="sign-ins">${rows}</ul>${ending}`,
    );
  },

  async submit(visit) {
    const here = sha256Of(tokenOf(visit.request) ?? "");
    const ids = (await signInsOf(visit.desk.vault.records, accountOf(visit))).map(({ id }) => id);
    await visit.signIns.end(ids.filter((id) => id !== here && [id, "others"].includes(visit.value("form"))));
    return goTo(PATH);
  },
});
