import { sha256Of } from "../../commands/content.ts";
import { NO_HOST } from "../../commands/former-members/imported-authors.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { parseMailDate } from "./mail-date.ts";
import type { Found, Mbox, Span } from "./split-mbox.ts";

/** All that is kept of a message while the file is put in order. */
export interface Indexed extends Span {
  readonly id: string;
  /** The ids that it may answer, the likeliest first. */
  readonly answers: readonly string[];
  readonly date?: number;
}

export interface MboxIndex {
  readonly messages: readonly Indexed[];
  /** The lines of messages whose id came before. */
  readonly repeats: readonly number[];
}

const LONGEST_ID = 500;
const MOST_REFERENCES = 20;

export async function indexMbox(mbox: Mbox): Promise<MboxIndex> {
  const messages = new Map<string, Indexed>();
  const repeats: number[] = [];
  const twins = new Map<string, number>();

  for await (const found of mbox.messages()) {
    const header = headersOf(found);
    const { line, start, end } = found;
    const id = idsIn(header("message-id"))[0] ?? madeUpId(await mbox.bytesOf(found), twins);
    const references = idsIn(header("references")).reverse().slice(0, MOST_REFERENCES);
    const answers = new Set([...idsIn(header("in-reply-to")).slice(0, MOST_REFERENCES), ...references]);
    answers.delete(id);
    const date = parseMailDate(header("date")) ?? parseMailDate(found.separator);
    if (messages.has(id)) repeats.push(line);
    else messages.set(id, { line, start, end, id, answers: [...answers], date });
    await yieldIfBusy();
  }
  return { messages: [...messages.values()], repeats };
}

function headersOf({ head }: Found): (name: string) => string {
  const unfolded = head.join("").replace(/(?:\r\n?|\n)(?=[ \t])/g, "");
  return (name) => new RegExp(`^${name}[ \\t]*:(.*)`, "im").exec(unfolded)?.[1]?.trim() ?? "";
}

/** Whatever stands in angle brackets, for free text may be all around. A lone word is an id without them. */
function idsIn(value: string): string[] {
  const bracketed = value.match(/(?<=<)[^<>]+(?=>)/g) ?? (/^[^\s<>]+$/.test(value) ? [value] : []);
  const ids = bracketed.map((id) => id.replace(/\s/g, "")).filter((id) => id !== "");
  // The trip through bytes makes a copy. A mere slice would keep the whole header block in memory.
  return ids.map((id) => (/^[!-~]+$/.test(id) && id.length <= LONGEST_ID ? copyOf(id) : hashedId(id)));
}

function copyOf(text: string): string {
  return Buffer.from(text, "latin1").toString("latin1");
}

function hashedId(text: string): string {
  return `${sha256Of(text).slice(0, 32)}@${NO_HOST}`;
}

/** From the message's text, so that it is known again next time. Equal messages are numbered, and all kept. */
function madeUpId(bytes: Buffer, twins: Map<string, number>): string {
  const id = hashedId(bytes.toString("latin1").replace(/\r\n?/g, "\n").trim());
  const number = (twins.get(id) ?? 0) + 1;
  twins.set(id, number);
  return `${number}.${id}`;
}

/** By date, as the board will show them, but each after the message that it answers. */
export async function inThreadOrder(messages: readonly Indexed[]): Promise<Indexed[]> {
  let latest = 0;
  const timed = messages.map((message) => {
    latest = message.date ?? latest;
    return { message, time: latest };
  });
  const byId = new Map(messages.map((message) => [message.id, message]));
  const parentOf = ({ answers }: Indexed) => byId.get(answers.find((id) => byId.has(id)) ?? "");

  const ordered = new Set<Indexed>();
  for (const { message } of timed.sort((a, b) => a.time - b.time)) {
    // A circle of replies ends at the first message that is met twice.
    const waiting = new Set<Indexed>();
    let next: Indexed | undefined = message;
    for (; next && !ordered.has(next) && !waiting.has(next); next = parentOf(next)) waiting.add(next);
    for (const one of [...waiting].reverse()) ordered.add(one);
    await yieldIfBusy();
  }
  return [...ordered];
}
