import iconv from "iconv-lite";
import { unreadable } from "../importer.ts";
import type { Source } from "../source.ts";
import { decoded, type Mark, markOf } from "../text/decode-text.ts";
import { lineBatches } from "../text/lines.ts";

/** Where a message lies in the file, without its separator line. */
export interface Span {
  readonly line: number;
  readonly start: number;
  end: number;
}

export interface Found extends Span {
  readonly separator: string;
  /** The lines of the header block. */
  readonly head: string[];
  /** The line at which its text seems to hold the headers of another message. */
  strayHeaders?: number;
}

const MOST_HEADER_LINES = 10_000;
export const HEADER = /^[a-z][\w.-]*[ \t]*:/i;
const DATED = /^From .{0,300}\d:\d\d.{0,30}\d\d/;
const BARE = /^From (?:-?\d+|-|\S+@\S*\w|\S+ \S{1,8} \S+\.\w+|\S+ at \S*\w|MAILER-DAEMON)?\s*$/;
const HEADER_OF_MAIL = /^(?:from|date|subject|message-id):/i;

/** Many archives leave "From " in a text unescaped, so a separator must look like one, and lead to a header. */
function isSeparator(line: string, next: string): boolean {
  return line.startsWith("From ") && (DATED.test(line) || BARE.test(line.slice(0, 400))) && HEADER.test(next);
}

/** An mbox is bytes, each message in a character set of its own, unless an editor has saved it as UTF-16. */
export class Mbox {
  readonly #source: Source;
  readonly #mark: Mark;

  static async open(source: Source): Promise<Mbox> {
    const mark = await markOf(source);
    if (mark?.encoding.startsWith("utf-32")) throw unreadable(1, "The file is UTF-32. Save it as UTF-8.");
    return new Mbox(source, mark ?? { encoding: "utf-8", length: 0 });
  }

  private constructor(source: Source, mark: Mark) {
    this.#source = source;
    this.#mark = mark;
  }

  get #isWide(): boolean {
    return this.#mark.encoding !== "utf-8";
  }

  async *messages(): AsyncGenerator<Found> {
    const width = this.#isWide ? 2 : 1;
    let offset = this.#isWide ? this.#mark.length : 0;
    let line = 0;
    let previous = "";
    let found: Found | undefined;
    let isInHead = false;
    let headerRun = 0;

    for await (const batch of lineBatches(
      decoded(this.#source, this.#isWide ? this.#mark.encoding : "latin1"),
    )) {
      for (const text of batch) {
        // The first message needs no more than "From ", as nothing else could stand there.
        if (found ? isSeparator(previous, text) : previous.startsWith("From ")) {
          if (found) yield { ...found, end: offset - previous.length * width };
          found = { line, start: offset, end: offset, separator: previous, head: [] };
          isInHead = true;
        } else if (!found && previous.trim() !== "") {
          throw notAnMbox(line);
        }
        isInHead &&= !/^[\r\n]/.test(text);
        if (isInHead && found && found.head.length < MOST_HEADER_LINES) found.head.push(text);
        if (isInHead || text.trim() === "") headerRun = 0;
        else if (HEADER_OF_MAIL.test(text)) headerRun += 1;
        if (found && headerRun === 4) found.strayHeaders ??= line + 1;
        previous = line === 0 && !this.#isWide ? text.slice(this.#mark.length) : text;
        offset += text.length * width;
        line += 1;
      }
    }
    if (!found) throw notAnMbox(Math.max(line, 1));
    yield { ...found, end: offset };
  }

  async bytesOf({ start, end }: Span): Promise<Buffer> {
    const bytes = await this.#source.read(start, end - start);
    return this.#isWide ? Buffer.from(iconv.decode(bytes, this.#mark.encoding)) : bytes;
  }
}

function notAnMbox(line: number): Error {
  return unreadable(line, 'An mbox starts with a line that begins "From ", followed by a message.');
}
