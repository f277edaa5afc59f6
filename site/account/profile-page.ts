import { LONGEST_ABOUT } from "../../commands/accounts/set-profile.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { html } from "../../editors/rendering/html.ts";
import { avatar, profileUrl } from "../../editors/rendering/people.ts";
import { personOf } from "../../projections/reading/reading.ts";
import { ACCOUNT } from "../addresses.ts";
import type { Form } from "../forms/fields.ts";
import { form, success } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { sendCommands } from "../forms/send-commands.ts";
import { accountPage } from "./account-page.ts";

const ZONES = [
  { value: "", label: "As my browser says" },
  ...["UTC", ...Intl.supportedValuesOf("timeZone")].map((value) => ({
    value,
    label: value.replaceAll("_", " "),
  })),
];

export const profilePage = formPage({
  path: ACCOUNT,
  access: "member",
  takesFiles: true,
  show(visit) {
    const { site } = visit.reading;
    const id = visit.caller.account;
    const { login, displayName } = personOf(site, id);
    const { about, timeZone = "" } = site.people.get(id) ?? {};
    const zones = ZONES.some(({ value }) => value === timeZone)
      ? ZONES
      : [...ZONES, { value: timeZone, label: timeZone }];
    const fields: Form["fields"] = [
      {
        name: "displayName",
        label: "Display name",
        initial: displayName,
        hint: "Others see this beside your posts.",
        maxLength: 255,
      },
      {
        name: "picture",
        label: "Picture",
        type: "file",
        accept: "image/jpeg,image/png,image/webp,image/gif",
        isOptional: true,
      },
      site.accounts.get(id)?.picture && {
        name: "noPicture",
        label: "Remove my picture",
        type: "checkbox",
        isOptional: true,
      },
      {
        name: "about",
        label: "About you",
        type: "textarea",
        initial: about,
        maxLength: LONGEST_ABOUT,
        isOptional: true,
      },
      {
        name: "timeZone",
        label: "Time zone",
        type: "select",
        choices: zones,
        initial: timeZone,
        isOptional: true,
        hint: "A browser without scripts cannot say, and gets UTC.",
      },
    ];
    return accountPage(
      visit,
      "Profile",
      html`${visit.value("saved") && success("Your profile has been saved.")}
<div class="profile">${avatar(site, { id, name: displayName })}<p>You sign in as <b><bdi>${login}</bdi></b>.<br><a href="${profileUrl(id)}">See your profile and posts</a></p></div>
${form(visit, { button: "Save", takesFiles: true, fields })}`,
    );
  },
  async submit(visit) {
    const {
      caller: { account },
      value,
      values,
      uploads,
    } = visit;
    const picture = uploads[0]?.id ?? (value("noPicture") ? "" : undefined);
    const given = (name: string): string | undefined => (values(name).length > 0 ? value(name) : undefined);
    const result = await sendCommands(visit, [
      { type: "SetDisplayName", account, displayName: value("displayName") },
      { type: "SetProfile", account, about: given("about"), timeZone: given("timeZone"), picture },
    ]);
    return isRefusal(result) ? result : goTo(`${ACCOUNT}?saved=1`);
  },
});
