import type { LinkedAccount } from "../../commands/joining/linked-account.ts";
import type { VaultRecord } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { Anchor } from "../../domain/change.ts";

/** The mails that any process may send. Their keys sort by the time of queueing. */
export const MAIL_QUEUE = "mail-queue";
/** The mails that wait for an administrator: they failed, or there is no mail server. */
export const UNSENT_MAIL = "unsent-mail";

/** Somebody who has asked for an account. They are in no log until their address is checked. */
export interface Applicant {
  readonly login: string;
  readonly displayName?: string;
  readonly passwordHash: string;
}

/** What a mail is about. Its words and its one-time link are made when it is sent, from the site as it is then. */
export type Letter =
  | { readonly type: "sign-up"; readonly applicant: Applicant }
  | { readonly type: "address"; readonly for: LinkedAccount }
  | { readonly type: "address-changed"; readonly account: AccountId }
  | { readonly type: "reset" | "welcome" }
  | { readonly type: "notification"; readonly account: AccountId; readonly note: string }
  | { readonly type: "invitation"; readonly id: string; readonly url: string }
  | { readonly type: "approved"; readonly account: AccountId };

export interface Mail {
  readonly v: number;
  readonly to: string;
  readonly letter: Letter;
  readonly queuedAt: string;
  readonly attempts: number;
  /** No process takes it before this time. One that is sending it keeps putting it off. */
  readonly dueAt: string;
  /** Why it has not gone out. It may hold the address, so it is never logged. */
  readonly fault?: string;
  readonly expires: string;
}

export const NOTIFIER_CURSOR = { shelf: "site", key: "notified-through" };

export interface NotifierCursor extends Anchor {
  readonly isRestored?: boolean;
}

/** A restored site sends nothing by itself: the mail may well have gone out after the backup was made. */
export function asRestored(record: VaultRecord): VaultRecord {
  if (record.shelf === NOTIFIER_CURSOR.shelf && record.key === NOTIFIER_CURSOR.key)
    return { ...record, value: { ...(record.value as object), isRestored: true } };
  if (record.shelf !== MAIL_QUEUE) return record;
  const fault = "It was restored from a backup, and may have been sent already.";
  return { ...record, shelf: UNSENT_MAIL, value: { ...(record.value as object), fault } };
}
