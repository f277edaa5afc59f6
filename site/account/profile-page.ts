import { isRefusal } from "../../domain/refusal.ts";
import { html } from "../../editors/rendering/html.ts";
import { personOf } from "../../projections/reading/reading.ts";
import { ACCOUNT } from "../addresses.ts";
import { form, success } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { accountPage } from "./account-page.ts";

export const profilePage = formPage({
  path: ACCOUNT,
  access: "member",

  show(visit) {
    const { login, displayName } = personOf(visit.reading.site, visit.caller.account);
    const fields = [
      {
        name: "displayName",
        label: "Display name",
        initial: displayName,
        hint: "Others see this beside your posts.",
        maxLength: 255,
      },
    ];
    return accountPage(
      visit,
      "Profile",
      html`${visit.value("saved") && success("Your name has been changed.")}
        <p>You sign in as <b><bdi>${login}</bdi></b>.</p> ${form(visit, { button: "Save", fields })}`,
    );
  },

  async submit({ desk, caller, value }) {
    const commands = [{ type: "SetDisplayName", account: caller.account, displayName: value("displayName") }];
    const outcome = await desk.changes.submit({ caller, commands });
    return isRefusal(outcome) ? outcome : goTo(`${ACCOUNT}?saved=1`);
  },
});
