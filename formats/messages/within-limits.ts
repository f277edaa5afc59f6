import { cleanSubject } from "../../commands/checks/body.ts";
import { exceedsBytes } from "../../domain/limits.ts";
import { isRefusal } from "../../domain/refusal.ts";
import type { ImportTask } from "../importer.ts";
import type { FileMessage } from "./message-merge.ts";

const KEPT_OF_SUBJECT = 900;

/** One outsize message should not keep an archive out. What is cut from it goes in an attachment. */
export function withinLimits<T extends FileMessage>(
  { limits, warn }: ImportTask,
  letter: T,
  line: number,
): T {
  const isLongSubject = isRefusal(cleanSubject(letter.subject));
  const isLongBody = exceedsBytes(letter.body, limits.bodyBytes);
  if (!isLongSubject && !isLongBody) return letter;
  warn(
    `Line ${line}: the ${isLongBody ? "text" : "subject"} is too long, so it is cut and attached in full.`,
  );
  const bytes = Buffer.from(`${letter.subject}\n\n${letter.body}`);
  return {
    ...letter,
    subject: isLongSubject ? `${letter.subject.slice(0, KEPT_OF_SUBJECT).toWellFormed()}…` : letter.subject,
    body: isLongBody ? letter.body.slice(0, limits.bodyBytes / 3).toWellFormed() : letter.body,
    attachments: [...letter.attachments, { bytes, mediaType: "text/plain", fileName: "message.txt" }],
  };
}
