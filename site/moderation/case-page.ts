import type { CaseResource } from "../../api/moderation/resources.ts";
import type { Command } from "../../commands/decision.ts";
import { LONGEST_STATEMENT } from "../../commands/moderation/rulings.ts";
import { DAY_MS } from "../../domain/clock.ts";
import { choicesFor, SUSPENSION_DAYS } from "../../domain/moderation/choices.ts";
import { invalid, orThrow } from "../../domain/refusal.ts";
import { locate } from "../../domain/tree/locate.ts";
import { counted } from "../../domain/wording.ts";
import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";
import { time } from "../../editors/rendering/times.ts";
import { UNKNOWN_AUTHOR } from "../../projections/reading/reading.ts";
import type { MemberVisit } from "../account/account-page.ts";
import { MODERATION, permanentUrlOf, postUrlOf, withQuery } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import type { Page } from "../pages/layout.ts";
import { quotedWords } from "./quoted-words.ts";

export function casePage(visit: MemberVisit, one: CaseResource): Page {
  const {
    id,
    title,
    member,
    record,
    context = [],
    text,
    textNow,
    reports,
    rulings,
    appeal,
    state,
    line,
  } = one;

  const address = line ? `${permanentUrlOf(one.node)}#line-${line}` : postUrlOf(one.node);
  const main = html`<p><a href="${MODERATION}">Back to the queue</a></p><h1 dir="auto">${title}</h1>
<p><span class="tag">${state}</span> Case ${id}${locate(visit.reading, one.node) && html` · <a href="${address}">See it in its place</a>`}</p>
${context.map(({ author, text: before }) => html`<div class="before"><small><bdi>${author}</bdi> had said</small>${quotedWords(before)}</div>`)}
<section class="card"><h2><bdi>${member?.displayName ?? UNKNOWN_AUTHOR}</bdi></h2>${reports.length + Number(text !== null) > 0 && quotedWords(text)}
${textNow !== null && html`<small>It has been edited since, and now says</small>${quotedWords(textNow)}`}
${
  record &&
  html`<small>In ${one.area.name}: ${counted(record.posts, "post", "posts")}, ${counted(record.cases.length, "other case", "other cases")}.${record.isNew && " A new member."}${record.isSuspended && " Suspended."}
${record.cases.map((other) => html` <a href="${withQuery(MODERATION, { case: other.id })}">Case ${other.id}, ${other.state}</a>`)}</small>`
}</section>
${reports.map((one) => html`<p><span class="tag">${one.category}</span> <small>from <bdi>${one.by.displayName}</bdi>, ${time(one.at)}</small></p>${one.text && quotedWords(one.text)}`)}
${rulings.map((one) => html`<section class="card"><b>${one.done}${one.undone && " This has been taken back."}</b><br><small><bdi>${one.by.displayName}</bdi>, ${time(one.at)}</small>${one.statement && quotedWords(one.statement)}</section>`)}
${appeal && html`<section class="card"><h2>The appeal</h2>${quotedWords(appeal.text)}${appeal.granted !== null && html`<b>${appeal.granted ? "Granted" : "Turned down"}</b>${quotedWords(appeal.statement)}`}</section>`}
${caseForms(visit, one) ?? (visit.refusal && html`<p class="fault" role="alert">${visit.refusal.detail}</p>`)}`;
  return { title: `Case ${id}`, main, isWide: true };
}

function caseForms(visit: MemberVisit, one: CaseResource): Html | undefined {
  const hidden = { case: one.id };
  const statement = {
    name: "statement",
    label: "Statement",
    type: "textarea",
    maxLength: LONGEST_STATEMENT,
    hint: "Why. The member will read it, so do not say who reported them.",
  } as const;
  if (one.mayDecideAppeal) {
    return form(visit, {
      hidden,
      fields: [statement],
      choices: [
        { name: "grant", label: "Grant, and put everything back" },
        { name: "deny", label: "Turn down" },
      ],
    });
  }
  if (one.state === "appealed") return html`<p class="notice">Another host decides this appeal.</p>`;
  if (one.state === "dismissed") return form(visit, { name: "reopen", hidden, button: "Reopen" });
  if (one.state !== "open") return undefined;
  const lengths = Object.entries(SUSPENSION_DAYS).map(([value, label]) => ({ value, label }));
  const days = {
    name: "days",
    label: `A suspension in ${one.area.name} lasts`,
    type: "select",
    choices: lengths,
    initial: "7",
    isOptional: true,
  } as const;
  const choices = choicesFor(one);
  return html`${form(visit, { name: "dismiss", hidden, button: "Dismiss" })}
${choices.length > 0 && form(visit, { hidden, fields: [statement, one.maySuspend && days], choices, isDangerous: true })}`;
}

export function commandsOfCaseForm({ value }: MemberVisit, one: CaseResource): Command[] {
  const [choice, statement] = [value("form") || value("choice"), value("statement")];
  if (choice === "dismiss" || choice === "reopen")
    return [{ type: choice === "dismiss" ? "DismissCase" : "ReopenCase", case: one.id }];
  if (choice === "grant" || choice === "deny")
    return [{ type: "DecideAppeal", case: one.id, granted: choice === "grant", statement }];
  const days = /^\d{1,4}$/.test(value("days")) ? Number(value("days")) : undefined;
  const until = days === undefined ? undefined : new Date(Date.now() + days * DAY_MS).toISOString();
  // All are looked at, so that one which is no longer on offer is refused with its reason.
  const chosen = choicesFor({ ...one, mayRemove: true, maySuspend: true }).find(
    ({ name }) => name === choice,
  );
  return orThrow(chosen?.commands({ statement, until }) ?? invalid("choice", "Press one of the buttons."));
}
