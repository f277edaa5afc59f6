import { ownCases, presentOwnCase } from "../../api/moderation/own-cases.ts";
import type { OwnCaseResource } from "../../api/moderation/resources.ts";
import { markNotesRead } from "../../api/notifications/inbox.ts";
import { LONGEST_STATEMENT } from "../../commands/moderation/rulings.ts";
import { isRefusal } from "../../domain/refusal.ts";
import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";
import { time } from "../../editors/rendering/times.ts";
import type { MemberVisit } from "../account/account-page.ts";
import { accountPage } from "../account/account-page.ts";
import { OWN_CASES } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { sendCommands } from "../forms/send-commands.ts";
import { quotedWords } from "./quoted-words.ts";

export const ownCasesPage = formPage({
  path: OWN_CASES,
  access: "member",
  writing: "text",
  async show(visit) {
    const { desk, reading, caller } = visit;
    await markNotesRead(
      desk,
      caller.account,
      ({ type, about }) =>
        type === "case" && ownCases(reading.site, caller.account).some(({ id }) => id === about),
    );
    const cases = await Promise.all(
      ownCases(reading.site, caller.account)
        .slice(0, MOST_SHOWN)
        .map((one) => presentOwnCase(desk, reading, one)),
    );
    return accountPage(
      visit,
      "Decisions about you",
      html`${cases.length > 0 ? cases.map((one) => ownCase(visit, one)) : html`<p>There are none.</p>`}`,
    );
  },
  async submit(visit) {
    const id = visit.value("case");
    const result = await sendCommands(
      visit,
      [{ type: "Appeal", case: id, text: visit.value("text") }],
      [id, visit.value("text")],
    );
    return isRefusal(result) ? result : goTo(`${OWN_CASES}#case-${id}`);
  },
});

const MOST_SHOWN = 100;

function ownCase(
  visit: MemberVisit,
  { id, at, done, statement, text, mayAppeal, appeal, state }: OwnCaseResource,
): Html {
  const field = {
    name: "text",
    label: "Your appeal",
    type: "textarea",
    maxLength: LONGEST_STATEMENT,
    hint: "You can appeal once. Another host decides, if there is one. If they agree with you, everything is put back.",
  } as const;
  const outcome =
    appeal?.granted === null
      ? state === "appealed" && html`<p role="status">Your appeal is waiting for a host.</p>`
      : html`<h3>${appeal?.granted ? "It was granted, and all that still existed was put back" : "It was turned down"}</h3>${quotedWords(appeal?.statement ?? null)}`;
  return html`<section class="card" id="case-${id}"><h2>What was done</h2><p>${done.join(" ")}<br>${time(at)}</p>
${text && html`<div class="before">${quotedWords(text)}</div>`}<h3>Why</h3>${quotedWords(statement)}
${appeal && html`<h3>Your appeal</h3>${quotedWords(appeal.text)}${outcome}`}
${mayAppeal && form(visit, { name: `appeal-${id}`, button: "Appeal", hidden: { case: id }, fields: [field] })}</section>`;
}
