import { checkLinkInForce, linkedAccount } from "../../commands/joining/linked-account.ts";
import { checkMaySignUp, invitationState } from "../../domain/people/joining.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { personOf } from "../../projections/reading/reading.ts";
import { isSameAddress } from "../joining/address-book.ts";
import { LOST_PASSWORD_PAGE, makeLink, type Purpose } from "../joining/links.ts";
import type { JoiningTools } from "../joining/tools.ts";
import { notificationDraft } from "../notifications/notification-mail.ts";
import type { Mail } from "./mail-records.ts";

/** A mail in plain text. A one-time link for `purpose` goes after its first paragraph. */
export interface Draft {
  readonly subject: string;
  readonly paragraphs: readonly string[];
  readonly purpose?: Purpose;
  /** A link that is made but never sent, so that a member's own data does not tell them that an address is taken. */
  readonly decoy?: Purpose;
  /** The address that stops such mails with one click (RFC 8058). */
  readonly unsubscribe?: string;
}

const NOT_YOU = "If you did not ask for this, you need do nothing.";

export function siteNameOf({ desk, publicUrl }: JoiningTools): string {
  const name = desk.replica.site.nodes.get(ROOT)?.properties.siteName;
  return typeof name === "string" && name.trim() ? name.replace(/\s+/g, " ") : new URL(publicUrl()).host;
}

export function textOf({ paragraphs: [first, ...rest] }: Draft, link?: string): string {
  return `${[first, link, ...rest].filter(Boolean).join("\n\n")}\n`;
}

export async function makeLinkFor(
  tools: JoiningTools,
  { purpose, decoy }: Draft,
): Promise<string | undefined> {
  if (decoy) await makeLink(tools, decoy);
  return purpose && makeLink(tools, purpose);
}

/** Nothing, if the mail has nobody to go to or no reason any more. A stranger's words are never put in one. */
export async function draftOf(tools: JoiningTools, { to, letter }: Mail): Promise<Draft | undefined> {
  const { desk, addresses, publicUrl } = tools;
  const { holder } = await addresses.holderOf(to);
  const { site } = desk.replica;
  const [name, now] = [siteNameOf(tools), new Date().toISOString()];
  const { resetLinkSeconds, emailLinkSeconds } = desk.rules.limits;
  const lasting = (seconds: number): string => `The link works once, for ${durationOf(seconds)}. ${NOT_YOU}`;
  const loginOf = (account: string): string => personOf(site, account).login ?? "";
  const draft = (subject: string, ...paragraphs: string[]): Draft => ({
    subject: `${name}: ${subject}`,
    paragraphs,
  });
  const check = (what: string, purpose: Purpose): Draft => ({
    ...draft(
      "confirm your e-mail address",
      `To ${what} at ${name}, open this link:`,
      lasting(emailLinkSeconds),
    ),
    purpose,
  });
  const withResetLink = (write: (login: string) => Draft): Draft | undefined => {
    const account = holder === undefined ? undefined : site.accounts.get(holder);
    if (account?.status !== "active") return undefined;
    return { ...write(loginOf(account.id)), purpose: { type: "reset", for: linkedAccount(account) } };
  };
  const taken = draft(
    "you already have an account",
    `Somebody gave this address for another account at ${name}, but it already has one. Nothing has changed.`,
    `If you have lost your login or password, go to ${publicUrl()}${LOST_PASSWORD_PAGE}`,
  );

  switch (letter.type) {
    case "notification": {
      const mail = await notificationDraft(tools, to, letter);
      return mail && { ...mail, subject: `${name}: ${mail.subject}` };
    }
    case "sign-up":
      if (checkMaySignUp(site, undefined, now)) return undefined;
      return holder ? taken : check("finish signing up", { ...letter, email: to });
    case "address":
      if (checkLinkInForce(site, letter.for)) return undefined;
      if (holder && holder !== letter.for.account) return { ...taken, decoy: { ...letter, email: to } };
      return check("use this address for your account", { ...letter, email: to });
    case "address-changed":
      if (site.erasures.get(letter.account)) return undefined;
      return draft(
        "your e-mail address was changed",
        `The account ${loginOf(letter.account)} at ${name} no longer uses this address.`,
        `If that was not your doing, tell an administrator of ${publicUrl()} at once.`,
      );
    case "reset":
      return withResetLink((login) =>
        draft(
          "reset your password",
          `Your login at ${name} is ${login}. To choose a new password, open this link:`,
          lasting(resetLinkSeconds),
        ),
      );
    case "welcome":
      return withResetLink((login) =>
        draft(
          "your account has moved here",
          `Your community has moved to ${name}, where your login is ${login}. To choose a password, open this link:`,
          `The link works once, for ${durationOf(resetLinkSeconds)}. For a new one, go to ${publicUrl()}${LOST_PASSWORD_PAGE}`,
        ),
      );
    case "invitation": {
      const invitation = site.invitations.get(letter.id);
      if (!invitation || invitationState(site, invitation, now) !== "open") return undefined;
      return draft(
        "you are invited",
        `${personOf(site, invitation.maker.account).displayName} invites you to join ${name}. To sign up, open this link:`,
        letter.url,
        `It works until ${new Date(invitation.expires).toUTCString()}.`,
      );
    }
    case "approved":
      if (site.accounts.get(letter.account)?.status !== "active") return undefined;
      if (!isSameAddress(await addresses.addressOf(letter.account), to)) return undefined;
      return draft(
        "your account is ready",
        `You can now sign in as ${loginOf(letter.account)} at ${publicUrl()}/sign-in`,
      );
  }
}

function durationOf(seconds: number): string {
  const [count, unit] = seconds % 3600 === 0 ? [seconds / 3600, "hour"] : [Math.ceil(seconds / 60), "minute"];
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}
