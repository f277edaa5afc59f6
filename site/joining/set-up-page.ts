import type { Command } from "../../commands/decision.ts";
import { EVERYONE } from "../../domain/accounts.ts";
import { needsSetUp, signUpModeOf } from "../../domain/people/joining.ts";
import { invalid, isRefusal } from "../../domain/refusal.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { html } from "../../editors/rendering/html.ts";
import { SET_UP, SITE } from "../addresses.ts";
import { type Field, form } from "../forms/fields.ts";
import { type FormVisit, formPage, goTo } from "../forms/form.ts";
import type { Page } from "../pages/layout.ts";
import { notice } from "../pages/notices.ts";

const FIELDS: readonly Field[] = [
  { name: "siteName", label: "1. What is the site called?", maxLength: 255 },
  {
    name: "readers",
    label: "2. Who may read it?",
    type: "radio",
    initial: "members",
    choices: [
      { value: "members", label: "Members only", hint: "Guests see the sign-in page." },
      {
        value: "everyone",
        label: "Everybody",
        hint: "Search engines too. You can still make private areas.",
      },
    ],
  },
  {
    name: "signUp",
    label: "3. Who may join?",
    type: "radio",
    initial: "invitation",
    choices: [
      { value: "closed", label: "Nobody", hint: "You make each account yourself." },
      { value: "invitation", label: "Those who are invited", hint: "You hand out links." },
      {
        value: "approval",
        label: "Those whom you approve",
        hint: "Anybody can ask, and waits for your answer.",
      },
      { value: "open", label: "Anybody", hint: "Whoever joins can read all that members can." },
    ],
  },
  {
    name: "name",
    label: "4. What is the first board called?",
    initial: "General",
    hint: "A board holds the members' threads.",
    maxLength: 255,
  },
];

/** It needs the administrator's password, so a stranger who finds a new site first cannot take it over. */
export const setUpPage = formPage({
  path: SET_UP,
  access: "administrator",

  show(visit) {
    if (!needsSetUp(visit.reading.site)) return readyPage(visit);
    const body = html`<p>Four questions, and it is ready. You can change every answer later.</p>
      ${form(visit, { button: "Set up the site", fields: FIELDS })}<p><a href="/">Skip this, and open the editor</a></p>`;
    return notice("Set up your site", body);
  },

  async submit({ desk, caller, value }) {
    await desk.writer.refresh();
    if (!needsSetUp(desk.replica.site)) return goTo(SET_UP);
    const siteName = value("siteName").trim();
    if (siteName === "") return invalid("siteName", "The site needs a name.");
    const commands: Command[] = [
      { type: "SetProperties", node: ROOT, properties: { siteName, signUp: value("signUp") } },
      { type: "CreateNode", parent: ROOT, kind: "board", name: value("name") },
    ];
    if (value("readers") === "everyone")
      commands.push({ type: "Grant", node: ROOT, group: EVERYONE, level: "observer" });
    const outcome = await desk.changes.submit({ caller, commands, reason: "First set-up" });
    return isRefusal(outcome) ? outcome : goTo(SET_UP);
  },
});

function readyPage({ publicUrl, mailer, reading }: FormVisit): Page {
  const address = publicUrl() + SITE;
  const mail = mailer.isSending
    ? html`<a href="/admin/mail">Send a test mail</a>.`
    : html`The site sends no mail until it is started with <code>--smtp</code>. Until then, <a href="/admin/mail">you pass its links on</a>.`;
  const people =
    signUpModeOf(reading.site) === "closed"
      ? html`<a href="/admin/accounts">Make accounts</a> for your members.`
      : html`<a href="/admin/invitations">Invite your first members</a>.`;
  const body = html`<p>Its address is <a href="${address}">${address}</a></p>
    <p><a class="button" href="${SITE}">Go to your site</a></p>
    <h2>What to do next</h2>
    <ul><li>${people}</li><li>${mail}</li><li><a href="/">Open the editor</a> to add boards, rooms and pages.</li></ul>`;
  return notice("Your site is ready", body);
}
