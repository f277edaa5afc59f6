import { ownCases } from "../../api/moderation/own-cases.ts";
import { accountOf } from "../../api/own-account/check-it-is-them.ts";
import { hasPassword } from "../../commands/accounts/passwords.ts";
import type { SignedInCaller } from "../../commands/decision.ts";
import { type Html, html } from "../../editors/rendering/html.ts";
import { ACCOUNT, EMAIL_PAGE, NOTIFICATION_SETTINGS, OWN_CASES, SECOND_FACTOR } from "../addresses.ts";
import type { Field } from "../forms/fields.ts";
import type { FormVisit } from "../forms/form.ts";
import type { Page } from "../pages/layout.ts";

export type MemberVisit = FormVisit<SignedInCaller>;

const TABS: readonly (readonly [path: string, label: string])[] = [
  [ACCOUNT, "Profile"],
  [NOTIFICATION_SETTINGS, "Notifications"],
  [`${ACCOUNT}/password`, "Password"],
  [EMAIL_PAGE, "E-mail"],
  [SECOND_FACTOR, "Second factor"],
  [`${ACCOUNT}/sign-on`, "Single sign-on"],
  [`${ACCOUNT}/sign-ins`, "Sign-ins"],
  [OWN_CASES, "Decisions"],
  [`${ACCOUNT}/data`, "Your data"],
];

/** One of a member's own pages, under the links to the others. */
export function accountPage(
  { request, provider, reading, caller }: MemberVisit,
  title: string,
  body: Html,
): Page {
  const isOfUse = (path: string): boolean =>
    path === OWN_CASES
      ? ownCases(reading.site, caller.account).length > 0
      : provider !== undefined || !path.endsWith("/sign-on");
  const tabs = TABS.filter(([path]) => isOfUse(path)).map(
    ([path, label]) =>
      html`<a href="${path}"${path === request.path && html` aria-current="page"`}>${label}</a>`,
  );
  return {
    title,
    main: html`<nav class="tabs" aria-label="Your account">${tabs}</nav><h1>${title}</h1>${body}`,
  };
}

/** What `checkItIsThem` needs. Somebody who only ever came by single sign-on has no password to give. */
export async function proofField(visit: MemberVisit): Promise<Field | false> {
  const field = {
    name: "current",
    label: "Your current password",
    type: "password",
    autocomplete: "current-password",
  } as const;
  return (await hasPassword(visit.desk.vault, accountOf(visit))) && field;
}
