import { DEAD_LINK } from "../../commands/joining/linked-account.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { SITE } from "../addresses.ts";
import type { FormVisit } from "../forms/form.ts";
import type { Page } from "../pages/layout.ts";
import { notice } from "../pages/notices.ts";

/** `offer` leads to where a new one can be had. */
export function deadLink(offer: Html): Page {
  return notice("This link no longer works", html`<p>${DEAD_LINK.detail}</p>${offer}`, 400);
}

/** `what` opens the sentence. */
export function linkOnItsWay({ mailer }: FormVisit, what: Html): Html {
  return mailer.isSending
    ? html`${what} a mail with a link is on its way. If it does not come, look in your spam folder.`
    : html`${what} an administrator now has a link to pass on to you. This site sends no mail itself, so ask them for it.`;
}

export function waitingForApproval(): Page {
  const body = html`<p>You can sign in once an administrator has approved your account. If you gave an e-mail address,
    you will hear of it there.</p><p><a href="${SITE}">Go to the home page</a></p>`;
  return notice("Your account waits for approval", body);
}
