import { setTimeout } from "node:timers/promises";
import { newId } from "../../commands/content.ts";
import { everyRecord } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import { countHourly } from "../joining/hourly-limit.ts";
import { inSeconds, type JoiningTools, RECORD_VERSION } from "../joining/tools.ts";
import { updateOwned } from "../update-owned.ts";
import { attemptMail, isDue } from "./attempt-mail.ts";
import { siteNameOf } from "./letters.ts";
import { type Letter, MAIL_QUEUE, type Mail } from "./mail-records.ts";
import { type MailSettings, type Message, type Smtp, type SmtpFault, smtpOf } from "./smtp.ts";

/** Queueing wakes nobody, so that the work on a mail cannot be timed by the request that follows it. */
const LOOK_EVERY_MS = 500;
const KEPT_SECONDS = 7 * 24 * 3600;
const NOTIFICATION_DELAY_SECONDS = 3;

/** Queues mail in the vault, and works that queue off beside any other process. */
export class Mailer {
  readonly smtp: Smtp | undefined;
  readonly #tools: JoiningTools;
  readonly #from: string | undefined;
  #working: Promise<void> = Promise.resolve();

  constructor(tools: Omit<JoiningTools, "mailer">, settings: MailSettings) {
    this.#tools = { ...tools, mailer: this };
    this.smtp = smtpOf(settings);
    this.#from = settings.mailFrom || undefined;
  }

  /** If not, each mail waits for an administrator to pass it on. */
  get isSending(): boolean {
    return this.smtp !== undefined;
  }

  get from(): Message["from"] {
    const { hostname } = new URL(this.#tools.publicUrl());
    return this.#from ?? { name: siteNameOf(this.#tools), address: `noreply@${hostname}` };
  }

  /** `owner` is whose erasure removes it. Past the limit for one address, a mail that anybody can cause is dropped. */
  async queue(to: string, letter: Letter, owner: AccountId | undefined): Promise<void> {
    const { desk } = this.#tools;
    const isNotice = ["address-changed", "approved", "welcome"].includes(letter.type);
    const whose = `${letter.type} ${to.toLowerCase()}`;
    if (!isNotice && (await countHourly(desk, "mailsPerHour", whose, "Too many mails"))) return;
    await this.enqueue(newId(), { to, letter }, owner);
  }

  /** Its key is the note's, so processes that each derive the note queue one mail. It waits for the note to be stored. */
  async queueNotification(to: string, account: AccountId, note: string): Promise<void> {
    const { desk } = this.#tools;
    const value = mailOf({ to, letter: { type: "notification", account, note } }, NOTIFICATION_DELAY_SECONDS);
    await updateOwned<Mail>(
      desk,
      { shelf: MAIL_QUEUE, key: `note ${note} ${account}`, owner: account },
      async (queued) =>
        queued || (await countHourly(desk, "notificationMailsPerHour", account, "Too many mails"))
          ? undefined
          : value,
    );
  }

  enqueue(key: string, mail: Pick<Mail, "to" | "letter">, owner: AccountId | undefined): Promise<void> {
    return this.#tools.desk.vault.records.put({ shelf: MAIL_QUEUE, key, value: mailOf(mail), owner });
  }

  /** At once, and not through the queue, so that the answer can say what went wrong. */
  async sendTest(to: string): Promise<SmtpFault | undefined> {
    if (!this.smtp)
      return { detail: "There is no mail server. Start the site with --smtp.", isLasting: true };
    const subject = `${siteNameOf(this.#tools)}: test mail`;
    const text = `Mail from ${this.#tools.publicUrl()} reaches you. Links in its mails start with that address.\n`;
    return this.smtp.send({ from: this.from, to, subject, text });
  }

  start(signal: AbortSignal, onFault: (fault: unknown) => void): void {
    this.#working = this.#work(signal, onFault);
  }

  /** Resolves after the signal, once the mail in hand is done with. */
  stopped(): Promise<void> {
    return this.#working;
  }

  async #work(signal: AbortSignal, onFault: (fault: unknown) => void): Promise<void> {
    for (let pause = LOOK_EVERY_MS; await setTimeout(pause, true, { signal }).catch(() => false); ) {
      try {
        const queued = await everyRecord<Mail>(this.#tools.desk.vault.records, MAIL_QUEUE);
        for (const record of queued) {
          if (!signal.aborted && isDue(record.value)) await attemptMail(this.#tools, record);
        }
        pause = LOOK_EVERY_MS;
      } catch (fault) {
        if (pause === LOOK_EVERY_MS) onFault(fault);
        pause = 10 * LOOK_EVERY_MS;
      }
    }
  }
}

function mailOf({ to, letter }: Pick<Mail, "to" | "letter">, delaySeconds = 0): Mail {
  return {
    v: RECORD_VERSION,
    to,
    letter,
    queuedAt: inSeconds(0),
    attempts: 0,
    dueAt: inSeconds(delaySeconds),
    expires: inSeconds(KEPT_SECONDS),
  };
}
