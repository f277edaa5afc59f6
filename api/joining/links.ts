import { randomHex, sha256Of } from "../../commands/content.ts";
import { checkLinkInForce, type LinkedAccount } from "../../commands/joining/linked-account.ts";
import { everyRecord } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { Applicant } from "../mail/mail-records.ts";
import { MAIL_QUEUE, type Mail, UNSENT_MAIL } from "../mail/mail-records.ts";
import { isSameAddress } from "./address-book.ts";
import { inSeconds, type JoiningTools, RECORD_VERSION } from "./tools.ts";

export const LINKS = "links";

/** The site's pages that links lead to. Each takes the code in the parameter `code`. */
export const SIGN_UP_PAGE = "/sign-up";
export const CONFIRM_PAGE = "/account/confirm";
export const RESET_PAGE = "/account/reset";
export const LOST_PASSWORD_PAGE = "/account/lost-password";

/** What using a one-time link does. */
export type Purpose =
  | { readonly type: "reset"; readonly for: LinkedAccount }
  | { readonly type: "address"; readonly for: LinkedAccount; readonly email: string }
  | { readonly type: "sign-up"; readonly applicant: Applicant; readonly email: string };

/** Filed under the hash of its code, so that the vault holds nothing to get in with. */
export interface LinkRecord {
  readonly v: number;
  readonly purpose: Purpose;
  readonly expires: string;
}

export function newCode(): string {
  return randomHex(16);
}

export async function makeLink({ desk, publicUrl }: JoiningTools, purpose: Purpose): Promise<string> {
  const { resetLinkSeconds, emailLinkSeconds } = desk.rules.limits;
  const [page, seconds] =
    purpose.type === "reset" ? [RESET_PAGE, resetLinkSeconds] : [CONFIRM_PAGE, emailLinkSeconds];
  const code = newCode();
  const value: LinkRecord = { v: RECORD_VERSION, purpose, expires: inSeconds(seconds) };
  const owner: AccountId | undefined = "for" in purpose ? purpose.for.account : undefined;
  await desk.vault.records.put({ shelf: LINKS, key: sha256Of(code), value, owner });
  return `${publicUrl()}${page}?code=${code}`;
}

/** Nothing if the link is used, expired or altered. Reading it changes nothing. */
export async function readLink(
  { desk, addresses }: JoiningTools,
  code: string,
): Promise<Purpose | undefined> {
  const record = await desk.vault.records.get<LinkRecord>(LINKS, sha256Of(code));
  if (!record || Date.parse(record.expires) <= Date.now()) return undefined;
  const { purpose } = record;
  await desk.writer.refresh();
  if ("for" in purpose) return checkLinkInForce(desk.replica.site, purpose.for) ? undefined : purpose;
  return (await addresses.holderOf(purpose.email)).holder === undefined ? purpose : undefined;
}

/** Once an address is an account's, the links and mails that led there go: its erasure would not find them all. */
export async function removeLinksTo({ desk: { vault } }: JoiningTools, email: string): Promise<void> {
  for (const shelf of [MAIL_QUEUE, UNSENT_MAIL]) {
    const mails = (await everyRecord<Mail>(vault.records, shelf)).filter(({ value }) =>
      isSameAddress(value.to, email),
    );
    await vault.records.remove(
      shelf,
      mails.map(({ key }) => key),
    );
  }
  const all = await everyRecord<LinkRecord>(vault.records, LINKS);
  const theirs = all.filter(
    ({ value: { purpose } }) => "email" in purpose && isSameAddress(purpose.email, email),
  );
  await vault.records.remove(
    LINKS,
    theirs.map(({ key }) => key),
  );
}
