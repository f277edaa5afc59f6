import { CompactMap } from "../../commands/compact-map/compact-map.ts";
import type { JobStep } from "../../commands/decision.ts";
import { aliasMaker } from "../../commands/nodes/aliases.ts";
import { pastLimit } from "../../domain/limits.ts";
import { Refused } from "../../domain/refusal.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { append } from "../append.ts";
import { type Importer, type ImportTask, unreadable } from "../importer.ts";
import { boardOf, MessageMerge } from "../messages/message-merge.ts";
import { chosenEncoding, damageWarning, ENCODING, guessWarning } from "../text/decode-text.ts";
import { readingAsOne } from "../text/joined-lines.ts";
import { nameLines, splitLines } from "../text/lines.ts";
import { type IndexedMail, MboxIndex } from "./index-mbox.ts";
import { LostParents } from "./lost-parents.ts";
import { digestOf } from "./mail-ids.ts";
import { readMails } from "./mail-reader.ts";
import { HEADER, Mbox } from "./split-mbox.ts";

/** Base64 makes a file a third larger, and UTF-16 doubles that. */
const ENCODED_GROWTH = 3;

/** A mail or news archive. Its headers are read first, and then each message in its turn. */
export const mboxImporter: Importer = {
  name: "mbox",
  label: "Mail or news archive (mbox)",
  options: [ENCODING],
  takesSeveral: true,

  recognises(start) {
    const [first = "", second = ""] = splitLines(start.trimStart());
    // Mail that lacks its first separator is claimed too, so that the refusal says so.
    const looksLikeMail = /^from:/im.test(start) && /^(message-id|subject):/im.test(start);
    return HEADER.test(second) && (first.startsWith("From ") || looksLikeMail);
  },

  read: readingAsOne(async ({ source, limits, warn, passOver }) => {
    const mbox = await Mbox.open(source);
    const index = await MboxIndex.of(mbox, passOver);
    const undated: number[] = [];
    for (const { line, start, end, date } of index.messages()) {
      if (end - start > limits.uploadBytes * ENCODED_GROWTH + limits.bodyBytes) {
        throw new Refused(pastLimit(limits, "uploadBytes", `At line ${line}: The message is too large`));
      }
      if (date === undefined) undated.push(line);
    }
    if (undated.length > 0) {
      warn(`${nameLines(undated)}: no date can be read, so the time of the import is shown.`);
    }
    if (index.strayHeaders.length > 0) {
      warn(
        `${nameLines(index.strayHeaders)}: headers stand inside a text. If a message starts there, put a "From " line before it.`,
      );
    }
    return { makes: { kind: "board" }, steps: (task) => stepsOf(task, index) };
  }),
};

interface Missing extends IndexedMail {
  readonly digest: string;
  /** What a command calls the message that has its Message-ID already, with another digest. */
  readonly namesake?: string;
}

async function* stepsOf(task: ImportTask, index: MboxIndex): AsyncGenerator<JobStep> {
  const into = boardOf(task);
  const merge = new MessageMerge(task);
  const known = await merge.messagesOn(into);
  const lost = new LostParents(task, await aliasMaker(task.reading.vault));
  const guesses = new Map<string, number[]>();
  const damaged: number[] = [];

  for await (const [found, mail] of readMails(missingMails(task, merge, index), chosenEncoding(task))) {
    const { line, id: messageId, answers, date, digest, namesake } = found;
    if ("fault" in mail) throw unreadable(line, `The message cannot be read. ${mail.fault}.`);
    // An export encodes a text anew, which changes its digest.
    if (namesake && (await merge.reads(namesake, mail.letter.body))) {
      task.tally.skipped += 1;
      continue;
    }
    if (mail.guess) append(guesses, mail.guess, line);
    if (mail.isDamaged) damaged.push(line);
    const written = date === undefined ? undefined : new Date(date).toISOString();
    const standing = answers.some((id) => known.get(id)) ? undefined : await lost.place(answers);
    yield* merge.add(into, { ...mail.letter, ...standing, line, messageId, answers, digest, date: written });
  }
  for (const [encoding, lines] of guesses) task.warn(guessWarning(nameLines(lines), encoding));
  if (damaged.length > 0) task.warn(damageWarning(nameLines(damaged)));
  merge.finish();
}

/** A message whose Message-ID belongs to another text is known by that id and its own digest. */
async function* missingMails(
  task: ImportTask,
  merge: MessageMerge,
  index: MboxIndex,
): AsyncGenerator<Missing> {
  const known = await merge.messagesOn(task.into);
  const met = new CompactMap();
  const repeats: number[] = [];
  for await (const message of index.inThreadOrder()) {
    const digest = digestOf(message.bytes);
    const first = met.get(message.id) ?? merge.digestOf(message.id);
    const isOtherText = first !== undefined && first !== digest;
    const id = isOtherText ? `${digest}.${message.id}` : message.id;
    if (met.get(id)) {
      repeats.push(message.line);
      task.tally.skipped += 1;
    } else {
      met.set(id, digest);
      const namesake = isOtherText ? known.get(message.id) : undefined;
      if (await merge.lacks(task.into, { ...message, messageId: id }))
        yield { ...message, id, digest, namesake };
    }
    await yieldIfBusy();
  }
  if (repeats.length > 0)
    task.warn(`${nameLines(repeats)}: the Message-ID has come before, and counts once.`);
}
