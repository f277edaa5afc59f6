import { casesFor } from "../../api/moderation/queue.ts";
import { inboxOf } from "../../api/notifications/inbox.ts";
import { mayBeTold } from "../../api/notifications/present-notes.ts";
import { mayReview, PROPOSALS, proposalsIn } from "../../domain/proposals/proposal.ts";
import { holdsAnywhere } from "../../domain/rights/granting.ts";
import { locate } from "../../domain/tree/locate.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { avatar } from "../../editors/rendering/people.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import { personOf } from "../../projections/reading/reading.ts";
import type { NodeResource } from "../../projections/resources.ts";
import { ACCOUNT, editorUrlOf, MODERATION, NOTIFICATIONS, SIGN_OUT, SITE, signInUrl } from "../addresses.ts";
import { signUpLink } from "../joining/joining-links.ts";
import type { Visit } from "../visit.ts";
import { icon } from "./icons.ts";

/** Every page counts the unread notifications, and checks the reader's rights to each. */
const MOST_COUNTED = 20;

/** The header's links to a member's own pages, and to the shown node in the web editor. */
export async function memberLinks(
  { reading, request, inbox }: Visit,
  node: NodeResource | undefined,
): Promise<Html> {
  const { site, caller, vault } = reading;
  // The address of a form may hold a one-time code, and is no place to come back to.
  const back = request.path.startsWith(SITE) ? request.originalUrl : SITE;
  if (caller.account === null) {
    return html`<nav class="member-links" aria-label="Account"><a class="account" href="${signInUrl(back)}">${icon("user")}Sign in</a>${signUpLink(site)}</nav>`;
  }
  const editor = node ? editorUrlOf((locate(reading, node.id) ? node.id : node.parent) ?? "root") : "/";
  const { notes } = inbox ?? (await inboxOf(vault.records, caller.account));
  let unread = 0;
  for (const note of notes) if (unread <= MOST_COUNTED && !note.read && mayBeTold(reading, note)) unread += 1;
  const name = personOf(site, caller.account).displayName;
  return html`<nav class="member-links" aria-label="Account">
${holdsAnywhere(reading, "sysop") && html`<a href="${editor}" title="Editor">${icon("app-window")}<span class="label">Editor</span></a>`}
${holdsAnywhere(reading, "host") && html`<a href="${MODERATION}" title="Moderation">${icon("shield")}<span class="unseen">Moderation</span>${badge(waitingFor(reading))}</a>`}
<a href="${NOTIFICATIONS}" title="Notifications">${icon("bell")}<span class="unseen">Notifications</span>${badge(unread > MOST_COUNTED ? `${MOST_COUNTED}+` : unread, "unread")}</a>
<a class="account" href="${ACCOUNT}" data-member="${caller.account}">${avatar(site, { id: caller.account, name })}<bdi class="label">${name}</bdi></a>
<a href="${SIGN_OUT}" title="Sign out">${icon("log-out")}<span class="unseen">Sign out</span></a>
</nav>`;
}

function badge(count: number | string, what = "waiting"): Html | false {
  return count !== 0 && html` <span class="badge">${count}<span class="unseen"> ${what}</span></span>`;
}

function waitingFor(reading: Reading): number {
  const held = proposalsIn(reading.site, PROPOSALS.open).filter(
    (proposal) => proposal.isHeld && mayReview(reading, proposal),
  );
  return held.length + casesFor(reading).length;
}
