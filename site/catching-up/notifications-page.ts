import type { Note } from "../../api/notifications/inbox.ts";
import { inboxOf, markNotesRead } from "../../api/notifications/inbox.ts";
import { presentNotes } from "../../api/notifications/present-notes.ts";
import { nothingYet } from "../../editors/rendering/fragments.ts";
import { html } from "../../editors/rendering/html.ts";
import { time } from "../../editors/rendering/times.ts";
import { NOTIFICATION_SETTINGS, NOTIFICATIONS, PROPOSAL } from "../addresses.ts";
import { buttonForm } from "../forms/fields.ts";
import { formPage, goTo } from "../forms/form.ts";
import { icon } from "../pages/icons.ts";

const ICONS: Readonly<Record<Note["type"], string>> = {
  reply: "reply",
  mention: "at-sign",
  followed: "bell",
  case: "scale",
  proposal: "file-pen",
};

export const notificationsPage = formPage({
  path: NOTIFICATIONS,
  access: "member",
  async show({ reading, caller, notifier }) {
    await notifier.catchUp(caller.account);
    const notes = await presentNotes(reading, (await inboxOf(reading.vault.records, caller.account)).notes);
    const items = notes.map(
      ({ type, url, text, at, read }) =>
        html`<li${!read && html` class="unread"`}>${icon(ICONS[type])}<div><a href="${url}">${text}</a><p>${time(at)}</p></div>${!read && html`<span class="badge">New</span>`}</li>`,
    );
    const main = html`<h1>Notifications</h1>
<div class="actions">${
      notes.some(({ read }) => !read) &&
      buttonForm(NOTIFICATIONS, "Mark all as read", {
        upTo: notes
          .map(({ at }) => at)
          .sort()
          .at(-1),
      })
    }<a href="${NOTIFICATION_SETTINGS}">Settings</a><a href="${PROPOSAL}">Suggestions and held posts</a></div>
${items.length > 0 ? html`<ul class="listing notes">${items}</ul>` : nothingYet("You will hear here of replies, of mentions, and of what you follow.")}`;
    return { title: "Notifications", main, isWide: true };
  },
  async submit({ desk, caller, value }) {
    // One that came after the page was shown stays unread.
    await markNotesRead(desk, caller.account, ({ at }) => at <= value("upTo"));
    return goTo(NOTIFICATIONS);
  },
});
