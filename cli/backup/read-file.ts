import { createHash } from "node:crypto";
import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { messageOf, Unusable } from "../../commands/ports/store-faults.ts";
import type { Entry } from "./entries.ts";

// A backup is gzipped lines: a heading with the format, an entry a line, and the SHA-256 of all that.

export const HEADING = "sysop-desk backup ";
export const FORMAT = 1;

const NEWLINE = 0x0a;
/** Several times the longest that is written. A file of another kind may have no line ends at all. */
const LONGEST_LINE = 128 * 1024 * 1024;

export class BackupFile {
  readonly path: string;
  /** Known once the file has been read to its end. Every later reading must find the same. */
  checksum: string | undefined;

  constructor(path: string) {
    this.path = path;
  }

  /** Ends without an error only if the file is whole. Until then, no entry can be trusted. */
  async *entries(): AsyncGenerator<Entry> {
    const digest = createHash("sha256");
    let part: "heading" | "entries" | "end" = "heading";
    try {
      for await (const line of linesOf(this.path)) {
        if (part === "end") throw this.damaged("there is more after its end");
        const entry = part === "heading" ? this.#checkHeading(line) : JSON.parse(line.toString());
        if (entry?.type === "end") {
          this.#checkSum(digest.digest("hex"), entry.sha256);
          part = "end";
          continue;
        }
        digest.update(line);
        part = "entries";
        if (entry) yield entry;
      }
    } catch (error) {
      if (error instanceof Unusable) throw error;
      if (error instanceof Error && "syscall" in error) {
        throw new Unusable(`Cannot read ${this.path}: ${messageOf(error)}`);
      }
      const reason = error instanceof SyntaxError ? "a line cannot be read" : messageOf(error);
      throw part === "heading" ? this.#foreign() : this.damaged(reason);
    }
    if (part !== "end") throw part === "heading" ? this.#foreign() : this.damaged("its end is missing");
  }

  damaged(reason: string): Unusable {
    return new Unusable(`${this.path} is damaged or cut off: ${reason}. Use another copy of it.`);
  }

  #foreign(): Unusable {
    return new Unusable(`${this.path} is not a file that "sysop backup" wrote, or it is damaged.`);
  }

  #checkHeading(line: Buffer): undefined {
    const format = formatIn(line);
    if (!format) throw this.#foreign();
    if (format > FORMAT) {
      throw new Unusable(
        `${this.path} has format ${format}, and this Sysop Desk reads up to ${FORMAT}. Upgrade it.`,
      );
    }
  }

  #checkSum(actual: string, stated: unknown): void {
    if (actual !== stated) throw this.damaged("it does not match its checksum");
    this.checksum ??= actual;
    if (actual !== this.checksum) throw this.damaged("it changed while it was being read");
  }
}

/** Looks at the heading alone. */
export async function isBackup(path: string): Promise<boolean> {
  const lines = linesOf(path);
  const first = await lines.next().catch(() => undefined);
  await lines.return(undefined);
  return formatIn(first?.value) > 0;
}

function formatIn(heading: Buffer | undefined): number {
  const text = heading?.toString("latin1", 0, 64) ?? "";
  return (text.startsWith(HEADING) && Number(text.slice(HEADING.length))) || 0;
}

/** Each with its newline. `readline` would also break at characters that JSON leaves as they are. */
async function* linesOf(path: string): AsyncGenerator<Buffer> {
  // An error at either end destroys the last stream, and so reaches the loop.
  const chunks = pipeline(createReadStream(path), createGunzip({ chunkSize: 256 * 1024 }), () => undefined);
  let held: Buffer[] = [];
  for await (const chunk of chunks as AsyncIterable<Buffer>) {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      yield Buffer.concat([...held, chunk.subarray(start, end + 1)]);
      held = [];
      start = end + 1;
    }
    held.push(chunk.subarray(start));
    if (held.reduce((size, { length }) => size + length, 0) > LONGEST_LINE) {
      throw new Error("a line has no end");
    }
  }
}
