import { cleanSubject } from "../../commands/checks/body.ts";
import type { JobStep } from "../../commands/decision.ts";
import { exceedsBytes, pastLimit } from "../../domain/limits.ts";
import { isRefusal, Refused, refuse } from "../../domain/refusal.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { append } from "../append.ts";
import { type Importer, type ImportTask, unreadable } from "../importer.ts";
import { type FileMessage, MessageMerge } from "../messages/message-merge.ts";
import { chosenEncoding, ENCODING, guessWarning } from "../text/decode-text.ts";
import { nameLines, splitLines } from "../text/lines.ts";
import { type IndexedMail, MboxIndex } from "./index-mbox.ts";
import { readMails } from "./mail-reader.ts";
import { HEADER, Mbox } from "./split-mbox.ts";

const KEPT_OF_SUBJECT = 900;
/** Base64 makes a file a third larger, and UTF-16 doubles that. */
const ENCODED_GROWTH = 3;

/** A mail or news archive. Its headers are read first, and then each message in its turn. */
export const mboxImporter: Importer = {
  name: "mbox",
  label: "Mail or news archive (mbox)",
  options: [ENCODING],

  recognises(start) {
    const [first = "", second = ""] = splitLines(start.trimStart());
    // Mail that lacks its first separator is claimed too, so that the refusal says so.
    const looksLikeMail = /^from:/im.test(start) && /^(message-id|subject):/im.test(start);
    return HEADER.test(second) && (first.startsWith("From ") || looksLikeMail);
  },

  async read({ source, limits, warn }) {
    const mbox = await Mbox.open(source);
    const index = await MboxIndex.of(mbox);
    const { repeats } = index;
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
    if (repeats.length > 0) warn(`${nameLines(repeats)}: the Message-ID has come before, and counts once.`);
    return {
      makes: { kind: "board" },
      steps(task) {
        task.tally.skipped += repeats.length;
        return stepsOf(task, index);
      },
    };
  },
};

async function* stepsOf(task: ImportTask, index: MboxIndex): AsyncGenerator<JobStep> {
  const { into } = task;
  if (into.kind !== "board") {
    const detail = `Messages go in a board, and this is a ${into.kind}. Name a board, or a new path for one.`;
    throw new Refused(refuse("wrong-parent", detail));
  }
  const merge = new MessageMerge(task);
  const known = await merge.messagesOn(into);
  async function* missing(): AsyncGenerator<IndexedMail> {
    for await (const message of index.inThreadOrder()) {
      if (known.get(message.id)) task.tally.skipped += 1;
      else if (!(await merge.passesOver(into, message.id, message.line))) yield message;
      await yieldIfBusy();
    }
  }

  const guesses = new Map<string, number[]>();
  for await (const [{ line, id, answers, date }, mail] of readMails(missing(), chosenEncoding(task))) {
    if ("fault" in mail) throw unreadable(line, `The message cannot be read. ${mail.fault}.`);
    if (mail.guess) append(guesses, mail.guess, line);
    yield* merge.add(into, {
      ...withinLimits(task, mail.letter, line),
      line,
      messageId: id,
      replyTo: answers.map((one) => known.get(one)).find(Boolean),
      date: date === undefined ? undefined : new Date(date).toISOString(),
    });
  }
  for (const [encoding, lines] of guesses) task.warn(guessWarning(nameLines(lines), encoding));
  merge.finish();
}

/** One outsize message should not keep an archive out. What is cut from it goes in an attachment. */
function withinLimits({ limits, warn }: ImportTask, letter: FileMessage, line: number): FileMessage {
  const isLongSubject = isRefusal(cleanSubject(letter.subject));
  const isLongBody = exceedsBytes(letter.body, limits.bodyBytes);
  if (!isLongSubject && !isLongBody) return letter;
  warn(
    `Line ${line}: the ${isLongBody ? "text" : "subject"} is too long, so it is cut and attached in full.`,
  );
  const bytes = Buffer.from(`${letter.subject}\n\n${letter.body}`);
  return {
    ...letter,
    subject: isLongSubject ? `${letter.subject.slice(0, KEPT_OF_SUBJECT)}…` : letter.subject,
    body: isLongBody ? letter.body.slice(0, limits.bodyBytes / 3) : letter.body,
    attachments: [...letter.attachments, { bytes, mediaType: "text/plain", fileName: "message.txt" }],
  };
}
