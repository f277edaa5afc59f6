import type { AccountId } from "../../domain/accounts.ts";
import { isAbout } from "../../domain/moderation/case.ts";
import { withoutDirectionControls } from "../../domain/plain-text.ts";
import type { Reading } from "../../projections/reading/reading.ts";
import type { Desk } from "../desk.ts";
import { isSameAddress } from "../joining/address-book.ts";
import type { JoiningTools } from "../joining/tools.ts";
import type { Draft } from "../mail/letters.ts";
import { presentTextId, wordsOf } from "../moderation/case-words.ts";
import { presentOwnCase } from "../moderation/own-cases.ts";
import type { Note } from "./inbox.ts";
import { inboxOf, isAboutPost } from "./inbox.ts";
import { presentNotes } from "./present-notes.ts";
import { UNSUBSCRIBE_PAGE, unsubscribeCodeOf } from "./unsubscribe.ts";

const LONGEST_EXCERPT = 1000;

/** Nothing if the note has been read meanwhile, is no longer for its reader's eyes, or is no longer wanted. */
export async function notificationDraft(
  { desk, addresses, publicUrl }: JoiningTools,
  to: string,
  { account, note: id }: { readonly account: AccountId; readonly note: string },
): Promise<Draft | undefined> {
  const { records } = desk.vault;
  const inbox = await inboxOf(records, account);
  const note = inbox.notes.find((one) => one.id === id && !one.read);
  if (!note || !inbox.wantsMail || !isSameAddress(await addresses.addressOf(account), to)) return undefined;
  const reading = desk.reading({ account });
  const [shown] = await presentNotes(reading, [note]);
  if (!shown) return undefined;

  const unsubscribe = `${publicUrl()}${UNSUBSCRIBE_PAGE}?code=${await unsubscribeCodeOf(records, account)}`;
  return {
    subject: shown.text,
    paragraphs: [
      `${shown.text}:`,
      quoted(await wordsBehind(desk, reading, note)),
      publicUrl() + shown.url,
      `To get no more mails like this one, open ${unsubscribe}`,
    ],
    unsubscribe,
  };
}

/** A post's text, or the statement of a case about the reader. */
async function wordsBehind(desk: Desk, reading: Reading, note: Note): Promise<string | null> {
  const { site, caller } = reading;
  const one = note.type === "case" ? site.cases.get(note.about ?? "") : undefined;
  if (one && isAbout(site, one, caller.account)) {
    const { done, statement, appeal } = await presentOwnCase(desk, reading, one);
    return [...done, statement, appeal?.statement].filter(Boolean).join("\n");
  }
  return isAboutPost(note) ? wordsOf(reading, await presentTextId(desk, note)) : null;
}

/** Each line is marked, so that a member's words cannot pass for the site's. */
function quoted(text: string | null): string {
  if (!text) return "";
  const beginning =
    text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT).toWellFormed()}…` : text;
  return withoutDirectionControls(beginning)
    .trim()
    .split(/\r\n|[\n\r\u2028\u2029\u0085\v\f]/)
    .map((one) => `> ${one}`)
    .join("\n");
}
