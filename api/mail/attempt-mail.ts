import { setTimeout } from "node:timers/promises";
import type { Records, VaultRecord } from "../../commands/ports/vault.ts";
import { inSeconds, type JoiningTools } from "../joining/tools.ts";
import { draftOf, makeLinkFor, textOf } from "./letters.ts";
import { MAIL_QUEUE, type Mail, UNSENT_MAIL } from "./mail-records.ts";

/** How long a mail stays with a process that has died while sending it. */
const CLAIM_SECONDS = 10;
const LONGEST_PAUSE_SECONDS = 3600;
/** With pauses that double from two seconds up to an hour, these take about a day. */
const MOST_ATTEMPTS = 35;

/** A time further off than any pause was written under a wrong clock. */
export function isDue({ dueAt }: Mail): boolean {
  return dueAt <= inSeconds(0) || dueAt > inSeconds(2 * LONGEST_PAUSE_SECONDS);
}

/** One try at one mail. It leaves the queue only after the server has taken it, so a crash may send it twice. */
export async function attemptMail(tools: JoiningTools, record: VaultRecord<Mail>): Promise<void> {
  const { desk, mailer } = tools;
  const { records } = desk.vault;
  const claim = new Claim(records, record);
  if (!(await claim.putOff(CLAIM_SECONDS))) return;

  const draft = await draftOf(tools, record.value);
  if (draft && !mailer.smtp) await desk.vault.records.put({ ...record, shelf: UNSENT_MAIL });
  if (draft && mailer.smtp) {
    const text = textOf(draft, await makeLinkFor(tools, draft));
    const message = {
      from: mailer.from,
      to: record.value.to,
      subject: draft.subject,
      text,
      unsubscribe: draft.unsubscribe,
    };
    const fault = await claim.holdDuring(mailer.smtp.send(message));
    if (fault) {
      const failed = { attempts: record.value.attempts + 1, fault: fault.detail };
      if (!fault.isLasting && failed.attempts < MOST_ATTEMPTS) {
        return void (await claim.putOff(Math.min(2 ** failed.attempts, LONGEST_PAUSE_SECONDS), failed));
      }
      await desk.vault.records.put({ ...record, shelf: UNSENT_MAIL, value: { ...record.value, ...failed } });
    }
  }
  await records.remove(MAIL_QUEUE, [record.key]);
}

/** Every write is a swap, so that one process alone gets a mail, and an erased one is never written back. */
class Claim {
  readonly #records: Records;
  #record: VaultRecord<Mail>;

  constructor(records: Records, record: VaultRecord<Mail>) {
    this.#records = records;
    this.#record = record;
  }

  async putOff(seconds: number, change: Partial<Mail> = {}): Promise<boolean> {
    const { value } = this.#record;
    const next = { ...this.#record, value: { ...value, ...change, dueAt: inSeconds(seconds) } };
    const isOurs = await this.#records.swap(next, value);
    if (isOurs) this.#record = next;
    return isOurs;
  }

  async holdDuring<T>(work: Promise<T>): Promise<T> {
    const done = work.then(() => true);
    while (!(await Promise.race([done, setTimeout(CLAIM_SECONDS * 300, false, { ref: false })]))) {
      await this.putOff(CLAIM_SECONDS);
    }
    return work;
  }
}
