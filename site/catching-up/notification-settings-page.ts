import { followedAs, followedBy } from "../../api/catching-up/follows.ts";
import { inboxOf, setWantsMail } from "../../api/notifications/inbox.ts";
import { accountOfUnsubscribeCode, UNSUBSCRIBE_PAGE } from "../../api/notifications/unsubscribe.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { invalid } from "../../domain/refusal.ts";
import { byEntry } from "../../domain/threads/id-runs.ts";
import { subjectOf } from "../../editors/bbs/byline.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { threadWith } from "../../projections/boards/list-messages.ts";
import { presentThread } from "../../projections/boards/present-threads.ts";
import type { MemberVisit } from "../account/account-page.ts";
import { accountPage } from "../account/account-page.ts";
import { EMAIL_PAGE, FOLLOW, NOTIFICATION_SETTINGS, permanentUrlOf } from "../addresses.ts";
import { buttonForm, form, success } from "../forms/fields.ts";
import type { FormVisit } from "../forms/form.ts";
import { formPage, goTo } from "../forms/form.ts";
import { notice } from "../pages/notices.ts";
import { parameter } from "../visit.ts";

export const notificationSettingsPage = formPage({
  path: NOTIFICATION_SETTINGS,
  access: "member",
  async show(visit) {
    const { reading, caller, mailer, addresses } = visit;
    const { wantsMail } = await inboxOf(reading.vault.records, caller.account);
    const address = await addresses.addressOf(caller.account);
    const choice = {
      name: "mail",
      label: `Also send my notifications to ${address}`,
      type: "checkbox",
      isOptional: true,
      initial: wantsMail ? "yes" : "",
    } as const;
    const mail = !mailer.isSending
      ? html`<p>This site sends no mail, so your notifications are only shown here.</p>`
      : address
        ? form(visit, { button: "Save", fields: [choice] })
        : html`<p>To get them by e-mail too, first <a href="${EMAIL_PAGE}">add an address</a>.</p>`;
    const followed = await followedItems(visit);
    return accountPage(
      visit,
      "Notifications",
      html`${visit.value("saved") && success("Your choice has been saved.")}${mail}
<h2>What you follow</h2>${followed.length > 0 ? html`<ul class="sign-ins">${followed}</ul>` : html`<p>Nothing yet. Threads and boards have a Follow button.</p>`}`,
    );
  },
  async submit({ desk, caller, value }) {
    await setWantsMail(desk, caller.account, value("mail") !== "");
    return goTo(`${NOTIFICATION_SETTINGS}?saved=1`);
  },
});

async function followedItems({ reading, caller }: MemberVisit): Promise<Html[]> {
  const ids = (await followedBy(reading.vault.records, caller.account)).filter(
    (id) => followedAs(reading, id) === id,
  );
  return Promise.all(
    ids.sort(byEntry).map(async (id) => {
      const thread = threadWith(reading, id);
      const name =
        (thread ? (await presentThread(reading, thread))?.subject : reading.site.nodes.get(id)?.name) ?? "";
      return html`<li><a href="${permanentUrlOf(id)}" dir="auto">${subjectOf({ name })}</a>${buttonForm(FOLLOW, "Unfollow", { node: id, stop: "yes", back: NOTIFICATION_SETTINGS })}</li>`;
    }),
  );
}

/** A mail program posts to it without a cookie, and wants no redirect (RFC 8058). */
export const unsubscribePage = formPage({
  path: UNSUBSCRIBE_PAGE,
  access: "public",
  isOpenToOtherSites: true,
  admitsWithoutSecondFactor: true,
  async show(visit) {
    if (!(await subscriberOf(visit)))
      return notice(
        "This link does not work",
        html`<p>It was altered or cut short. You can stop the mails in <a href="${NOTIFICATION_SETTINGS}">your settings</a>.</p>`,
        400,
      );
    return notice(
      "Stop notifications by e-mail?",
      form(visit, { button: "Unsubscribe", action: visit.request.originalUrl }),
    );
  },
  async submit(visit) {
    const account = await subscriberOf(visit);
    if (!account) return invalid("code", "The link was altered.");
    await setWantsMail(visit.desk, account, false);
    return notice(
      "You are unsubscribed",
      html`<p>Your notifications are still shown on the site. You can have them sent again in <a href="${NOTIFICATION_SETTINGS}">your settings</a>.</p>`,
    );
  },
});

function subscriberOf(visit: FormVisit): Promise<AccountId | undefined> {
  return accountOfUnsubscribeCode(visit.desk.vault.records, parameter(visit, "code") ?? "");
}
