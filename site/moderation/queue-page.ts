import { listCases, presentCaseInFull } from "../../api/moderation/queue.ts";
import { markNotesRead } from "../../api/notifications/inbox.ts";
import { listProposals } from "../../api/proposals/present-proposal.ts";
import type { ProposalResource } from "../../api/proposals/resources.ts";
import { isRefusal, notFound, Refused } from "../../domain/refusal.ts";
import { holdsAnywhere } from "../../domain/rights/granting.ts";
import { counted } from "../../domain/wording.ts";
import { nothingYet } from "../../editors/rendering/fragments.ts";
import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";
import { time } from "../../editors/rendering/times.ts";
import type { MemberVisit } from "../account/account-page.ts";
import type { Query } from "../addresses.ts";
import { MODERATION, PROPOSAL, withQuery } from "../addresses.ts";
import { buttonForm, success } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { sendCommands } from "../forms/send-commands.ts";
import type { Page } from "../pages/layout.ts";
import { pager } from "../pages/listing.ts";
import { proposedTexts } from "../proposals/proposal-page.ts";
import { casePage, commandsOfCaseForm } from "./case-page.ts";

const LISTED = 30;

/** A host's queue. With `case`, one case. */
export const queuePage = formPage({
  path: MODERATION,
  access: "member",
  writing: "statement",
  async show(visit) {
    const { desk, reading, caller, value } = visit;
    if (!holdsAnywhere(reading, "host")) throw new Refused(notFound("page"));
    await markNotesRead(
      desk,
      caller.account,
      ({ topic }) => topic === "queue" || topic === `case ${value("case")}`,
    );
    return value("case")
      ? casePage(visit, await presentCaseInFull(desk, reading, value("case")))
      : queue(visit);
  },
  async submit(visit) {
    const { desk, reading, value } = visit;
    const commands = value("undo")
      ? [{ type: "Undo", change: value("undo") }]
      : commandsOfCaseForm(visit, await presentCaseInFull(desk, reading, value("case")));
    const result = await sendCommands(visit, commands);
    if (isRefusal(result)) return result;
    return goTo(
      withQuery(
        MODERATION,
        value("undo")
          ? { undone: "1" }
          : {
              done: result.change?.toString(),
              remaining: result.remaining ? String(result.remaining) : undefined,
            },
      ),
    );
  },
});

async function queue(visit: MemberVisit): Promise<Page> {
  const { desk, reading, value, refusal } = visit;
  const [cursor, by] = [value("cursor") || undefined, value("by") || undefined];
  const state = value("state") || by ? "all" : undefined;
  const { items, next } = await listCases(desk, reading, { limit: LISTED, cursor }, { state, by });
  const held =
    state || cursor
      ? []
      : (await listProposals(desk, reading, { limit: LISTED }, { state: "open", held: true, own: false }))
          .items;
  const rows = items.map((one) => {
    const standing = one.rulings.filter(({ undone }) => !undone);
    const hosts = [...new Map(standing.map(({ by }) => [by.id, by])).values()];
    return html`<li><div><a href="${withQuery(MODERATION, { case: one.id })}" dir="auto">${one.title}</a>
<p dir="auto">${one.text?.slice(0, 200).toWellFormed()}</p>
<small><bdi>${one.member?.displayName}</bdi> · ${counted(one.reports.length, "report", "reports")}${hosts.map(({ displayName }) => html` · decided by <bdi>${displayName}</bdi>`)}</small></div>
<span class="tag">${one.state === "open" ? (one.reports[0]?.category ?? one.state) : one.state}</span></li>`;
  });
  const tab = (query: Query, label: string, isOn: boolean): Html =>
    html`<a href="${withQuery(MODERATION, query)}"${isOn && html` aria-current="page"`}>${label}</a>`;
  const main = html`<h1>Moderation</h1>
${refusal && html`<p class="fault" role="alert">${refusal.detail}</p>`}${value("undone") && success("That has been undone.")}
${value("done") && html`<div class="success actions" role="status">Done.${value("remaining") && " They have more posts than one step takes: open another case for the rest."} ${buttonForm(MODERATION, "Undo", { undo: value("done") })}</div>`}
<nav class="tabs" aria-label="Show">${tab({}, "Waiting", !state)}${tab({ state: "all" }, "All cases", !!state)}</nav>
${state && html`<form class="search" action="${MODERATION}"><div><input type="hidden" name="state" value="all"><input type="search" name="by" value="${by}" aria-label="Decided by" placeholder="A host's login"><button>Show</button></div></form>`}
${rows.length > 0 && html`<ul class="listing">${rows}</ul>`}
${pager(next && withQuery(MODERATION, { state, by, cursor: next }), cursor && withQuery(MODERATION, { state, by }))}
${held.length > 0 && html`<h2>Held posts</h2>${held.map(heldPost)}`}
${rows.length + held.length === 0 && nothingYet(state ? "There are no such cases." : "Nothing is waiting.")}`;
  return { title: "Moderation", main, isWide: true };
}

function heldPost(proposal: ProposalResource): Html {
  const { id, revision, title, author, conflicts } = proposal;
  return html`<section class="held"><h3 dir="auto">${title}</h3><small>By <bdi>${author.displayName}</bdi>, ${time(proposal.updatedAt)}</small>${proposedTexts(proposal)}
<div class="actions">${conflicts.length === 0 && buttonForm(PROPOSAL, "Approve", { id, revision: String(revision), form: "publish", [RETURN_FIELD]: MODERATION })}
<a href="${withQuery(PROPOSAL, { id })}">Preview or reject</a></div></section>`;
}

const RETURN_FIELD = "then";
