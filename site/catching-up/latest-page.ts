import { listLatest } from "../../api/catching-up/latest.ts";
import { markAllRead, readMarksOf, unreadIn } from "../../api/catching-up/read-marks.ts";
import { notFound, orThrow } from "../../domain/refusal.ts";
import { nothingYet } from "../../editors/rendering/fragments.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { messageRowsIn, threadWith } from "../../projections/boards/list-messages.ts";
import { presentThread } from "../../projections/boards/present-threads.ts";
import { cursorAt } from "../../projections/reading/paging.ts";
import { FIRST_UNREAD, LATEST, postUrlOf, signInUrl, withQuery } from "../addresses.ts";
import { threadList } from "../boards/thread-list.ts";
import { buttonForm } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { pager } from "../pages/listing.ts";

const THREADS = 30;

export const latestPage = formPage({
  path: LATEST,
  access: "public",
  async show(visit) {
    const { reading, caller, value } = visit;
    const [unread, cursor] = [value("unread") || undefined, value("cursor") || undefined];
    if (unread && caller.account === null) return goTo(signInUrl(visit.request.originalUrl));
    const { items, next } = await listLatest(
      reading,
      { limit: THREADS, cursor },
      { unread: unread !== undefined },
    );
    const title = unread ? "Unread threads" : "Latest threads";
    const tab = (url: string, label: string, isOn: boolean): Html =>
      html`<a href="${url}"${isOn && html` aria-current="page"`}>${label}</a>`;
    const main = html`<h1>${title}</h1>
${
  caller.account !== null &&
  html`<div class="actions"><nav class="tabs" aria-label="Show">${tab(LATEST, "All", !unread)}${tab(`${LATEST}?unread=1`, "Unread", !!unread)}</nav>
${items.some((thread) => thread.unread > 0) && buttonForm(LATEST, "Mark all as read", {})}</div>`
}
${items.length > 0 ? threadList(visit, items) : nothingYet(unread ? "You have read everything." : "Nobody has posted yet.")}
${pager(next && withQuery(LATEST, { unread, cursor: next }), cursor && withQuery(LATEST, { unread }))}`;
    return { title, main, isWide: true };
  },
  async submit({ desk, caller }) {
    if (caller.account !== null) await markAllRead(desk, caller.account);
    return goTo(LATEST);
  },
});

/** Leads to the first post of a thread that the member has not read, or else to its last. */
export const firstUnreadPage = formPage({
  path: FIRST_UNREAD,
  access: "member",
  async show({ reading, value }) {
    const place = threadWith(reading, value("thread"));
    const thread = orThrow((place && (await presentThread(reading, place))) ?? notFound("thread"));
    const { after } = await unreadIn(reading, await readMarksOf(reading), thread);
    const [first] = (await messageRowsIn(reading, thread, { limit: 1, cursor: cursorAt(after) })).items;
    return goTo(postUrlOf(first?.id ?? thread.lastPost));
  },
});
