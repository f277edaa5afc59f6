import { sha256Of } from "../../commands/content.ts";
import { NO_HOST } from "../../commands/former-members/imported-authors.ts";

const LONGEST_ID = 500;
const MOST_REFERENCES = 20;

export interface MailIds {
  /** Nothing, if the message came without one. */
  readonly id?: string;
  /** The ids that it may answer, the likeliest first. */
  readonly answers: readonly string[];
}

export function headersOf(head: string): (name: string) => string {
  const unfolded = head.replace(/(?:\r\n?|\n)(?=[ \t])/g, "");
  return (name) => new RegExp(`^${name}[ \\t]*:(.*)`, "im").exec(unfolded)?.[1]?.trim() ?? "";
}

export function idsOf(header: (name: string) => string): MailIds {
  const [id] = idsIn(header("message-id"));
  const references = idsIn(header("references")).reverse().slice(0, MOST_REFERENCES);
  const answers = new Set([...idsIn(header("in-reply-to")).slice(0, MOST_REFERENCES), ...references]);
  return { id, answers: [...answers].filter((answered) => answered !== id) };
}

/** From the message's text, so that it is known again next time. */
export function madeUpId(bytes: Buffer): string {
  return hashedId(bytes.toString("latin1").replace(/\r\n?/g, "\n").trim());
}

/** Whatever stands in angle brackets, for free text may be all around. A lone word is an id without them. */
function idsIn(value: string): string[] {
  const bracketed = value.match(/(?<=<)[^<>]+(?=>)/g) ?? (/^[^\s<>]+$/.test(value) ? [value] : []);
  const ids = bracketed.map((id) => id.replace(/\s/g, "")).filter((id) => id !== "");
  return ids.map((id) => (/^[!-~]+$/.test(id) && id.length <= LONGEST_ID ? id : hashedId(id)));
}

function hashedId(text: string): string {
  return `${sha256Of(text).slice(0, 32)}@${NO_HOST}`;
}

/** Tells two messages with one Message-ID apart. The headers do not count, since each delivery adds its own. */
export function digestOf(message: Buffer): string {
  const text = message.toString("latin1");
  const body = text.slice(Math.max(0, text.search(/\r\n\r|\n[\r\n]|\r\r/)));
  // As a number, which a `CompactMap` holds in no extra room.
  return String(Number.parseInt(sha256Of(body.replace(/[\s>]+/g, "")).slice(0, 12), 16));
}
