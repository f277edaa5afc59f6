import { markNotesRead } from "../../api/notifications/inbox.ts";
import { listProposals, presentProposal } from "../../api/proposals/present-proposal.ts";
import type { ProposalResource } from "../../api/proposals/resources.ts";
import type { Command } from "../../commands/decision.ts";
import { findProposal } from "../../commands/proposals/proposal-text.ts";
import { own } from "../../domain/json.ts";
import { proposedWords, stateInWords } from "../../domain/proposals/wording.ts";
import { isRefusal, orThrow } from "../../domain/refusal.ts";
import { holdsAnywhere } from "../../domain/rights/granting.ts";
import { nothingYet } from "../../editors/rendering/fragments.ts";
import type { Html } from "../../editors/rendering/html.ts";
import { html } from "../../editors/rendering/html.ts";
import { time } from "../../editors/rendering/times.ts";
import type { MemberVisit } from "../account/account-page.ts";
import { PROPOSAL, permanentUrlOf, withQuery } from "../addresses.ts";
import { form } from "../forms/fields.ts";
import { formPage, goTo, returnAddress } from "../forms/form.ts";
import { sendCommands } from "../forms/send-commands.ts";
import type { Page } from "../pages/layout.ts";
import { pager } from "../pages/listing.ts";
import { differences } from "./differences.ts";

const LISTED = 30;

/** One proposal, to read and decide on. Without an id, the member's own and those that wait for them. */
export const proposalPage = formPage({
  path: PROPOSAL,
  access: "member",
  writing: "comment",
  async show(visit) {
    const { desk, reading, value } = visit;
    if (!value("id")) return proposalList(visit);
    const proposal = await presentProposal(desk, reading, orThrow(findProposal(reading, value("id"))));
    const { id, title, author, approvers, publishAt, comment, endedBy, conflicts, node, held, state } =
      proposal;
    await markNotesRead(desk, visit.caller.account, (note) => note.type === "proposal" && note.about === id);
    const isOwn = author.id === visit.caller.account;
    const main = html`<h1 dir="auto">${title}</h1>
<p><span class="tag">${stateInWords(proposal)}</span> By <bdi>${author.displayName}</bdi>, ${time(proposal.updatedAt)}.
${approvers.length > 0 && html`Approved by <bdi>${approvers.map(({ displayName }) => displayName).join(", ")}</bdi>.`}
${publishAt && html`To be published ${time(publishAt)}.`}</p>
${held && isOwn && state === "open" && html`<p class="notice" role="status">Thank you. A host will look at this before others see it, and you will be told.</p>`}
${comment && html`<p class="notice plain"><b><bdi>${endedBy?.displayName}</bdi>:</b> ${comment}</p>`}
${conflicts.map(({ command, detail }) => html`<p class="fault">${proposal.commands.length > 1 && `Edit ${command + 1}: `}${detail}</p>`)}
<div class="actions">${node && (state === "published" || proposal.commands.length > 0) && html`<a class="button plain" href="${permanentUrlOf(node, { proposal: state === "published" ? undefined : id })}">${state === "published" ? "See it" : "Preview"}</a>`}
${!held && holdsAnywhere(reading, "sysop") && html`<a href="/drafts/${id}">Open in the editor</a>`}</div>
${proposal.diff.length > 0 && !held ? differences(proposal.diff) : proposedTexts(proposal)}
${endedBy ? visit.refusal && html`<p class="fault" role="alert">${visit.refusal.detail}</p>` : decisionForms(visit, proposal, isOwn)}`;
    return { title, main, isWide: true };
  },
  async submit(visit) {
    const { value, reading } = visit;
    const { id: proposal, isHeld } = orThrow(findProposal(reading, value("id")));
    const approve = { type: "ApproveProposal", proposal, revision: Number(value("revision")) };
    const commands: Readonly<Record<string, Command[]>> = {
      publish: isHeld ? [approve] : [approve, { type: "PublishProposal", proposal }],
      reject: [{ type: "RejectProposal", proposal, comment: value("comment") }],
      withdraw: [{ type: "WithdrawProposal", proposal }],
    };
    const result = await sendCommands(visit, own(commands, value("form")) ?? []);
    return isRefusal(result) ? result : goTo(returnAddress(visit) ?? withQuery(PROPOSAL, { id: proposal }));
  },
});

export function proposedTexts({ commands }: ProposalResource): Html[] {
  return proposedWords(commands).map((text) => html`<div class="card plain" dir="auto">${text}</div>`);
}

function decisionForms(
  visit: MemberVisit,
  { id, revision, conflicts, publishAt }: ProposalResource,
  isOwn: boolean,
): Html {
  const hidden = { id, revision: String(revision) };
  if (isOwn) return form(visit, { name: "withdraw", button: "Withdraw", hidden, isDangerous: true });
  const comment = {
    name: "comment",
    label: "Why not? The author will read this",
    type: "textarea",
    isOptional: true,
    maxLength: 5000,
  } as const;
  const approval =
    conflicts.length === 0 &&
    form(visit, {
      name: "publish",
      button: publishAt ? "Publish now, ahead of its time" : "Approve and publish",
      hidden,
    });
  return html`${approval}${form(visit, { name: "reject", button: "Reject", hidden, fields: [comment], isDangerous: true })}`;
}

async function proposalList({ desk, reading, value }: MemberVisit): Promise<Page> {
  const cursor = value("cursor") || undefined;
  const { items, next } = await listProposals(desk, reading, { limit: LISTED, cursor }, {});
  const rows = items.map(
    (one) =>
      html`<li><div><a href="${withQuery(PROPOSAL, { id: one.id })}" dir="auto">${one.title}</a><p><bdi>${one.author.displayName}</bdi>, ${time(one.updatedAt)}</p></div><span class="tag">${stateInWords(one)}</span></li>`,
  );
  const main = html`<h1>Suggestions and held posts</h1>${rows.length > 0 ? html`<ul class="listing">${rows}</ul>` : nothingYet("There are none.")}
${pager(next && withQuery(PROPOSAL, { cursor: next }), cursor && PROPOSAL)}`;
  return { title: "Suggestions and held posts", main, isWide: true };
}
