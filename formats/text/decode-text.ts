import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { excerpt, invalid, Refused } from "../../domain/refusal.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { FormatOption } from "../format.ts";
import { type ImportFile, unreadable } from "../importer.ts";
import type { Source } from "../source.ts";
import { guessEncoding, isDamagedUtf8 } from "./guess-encoding.ts";
import { countLineEnds, lineBatches, nameLines } from "./lines.ts";

// The one place where a file's bytes become text.

export type TextFile = Pick<ImportFile, "source" | "options" | "warn">;

export const ENCODING: FormatOption = {
  name: "encoding",
  description: "The file's character set, such as windows-1252 or cp437, if it is not Unicode",
};

const START_BYTES = 64 * 1024;
const SAMPLE_LINES = 400;

/** What a file's first bytes say of its encoding. */
export interface Mark {
  readonly encoding: string;
  /** Of the byte-order mark, if there is one. */
  readonly length: number;
}

const MARKS = [
  ["efbbbf", "utf-8"],
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

export async function markOf(source: Source): Promise<Mark | undefined> {
  const start = await source.read(0, 512);
  const found = MARKS.find(([mark]) => start.toString("hex", 0, 4).startsWith(mark));
  if (found) return { encoding: found[1], length: found[0].length / 2 };
  // Without a mark, UTF-16 shows by the zero half of each ASCII character.
  const zeros = (half: number): number => start.filter((byte, at) => byte === 0 && at % 2 === half).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.abs(odd - even) <= start.length / 8) return undefined;
  return { encoding: odd > even ? "utf-16le" : "utf-16be", length: 0 };
}

/** Whether even its ASCII takes more than a byte a character. */
export async function isWide(source: Source): Promise<boolean> {
  return ((await markOf(source))?.encoding ?? "utf-8") !== "utf-8";
}

/** Enough of a file to tell its format by. It is right in all that is ASCII, whatever the encoding. */
export async function startOf(source: Source): Promise<string> {
  return iconv.decode(await source.read(0, START_BYTES), (await markOf(source))?.encoding ?? "utf-8");
}

/** The encoding that the file's first bytes or the person who imports have named, if either has. */
export async function statedEncoding(file: TextFile): Promise<string | undefined> {
  const chosen = chosenEncoding(file);
  return (await markOf(file.source))?.encoding ?? chosen;
}

export function chosenEncoding({ options }: Pick<TextFile, "options">): string | undefined {
  return options.encoding && knownEncoding(options.encoding);
}

function knownEncoding(name: string): string {
  const detail = `${excerpt(name)} is not a known encoding. Try one such as utf-8, windows-1252 or cp437.`;
  if (!/^(base64|hex)$/i.test(name) && iconv.encodingExists(name)) return name;
  throw new Refused(invalid("encoding", detail));
}

/**
 * The file as text, without its byte-order mark. The encoding is the one that is stated; or else the
 * one `declared` by the file or its format; or else UTF-8 if that fits; or else a guess, which is reported.
 */
export async function* textOf(file: TextFile, declared?: string): AsyncGenerator<string> {
  const encoding =
    (await statedEncoding(file)) ?? (declared ? knownEncoding(declared) : await detectEncoding(file));
  const isUtf8Text = /^utf-?8$/i.test(encoding);
  // U+FFFD is a character like any other in Unicode, so there only the bytes can show a fault.
  if (isUtf8Text) await checkUtf8(file);
  const fault = /^utf/i.test(encoding) ? /\0/ : /[\0\uFFFD]/;

  let line = 1;
  let endedInCr = false;
  for await (const text of decoded(file.source, encoding)) {
    if (endedInCr && text.startsWith("\n")) line -= 1;
    const at = text.search(fault);
    line += countLineEnds(at < 0 ? text : text.slice(0, at));
    if (at >= 0) throw text[at] === "\0" ? notText(line) : notIn(encoding, line);
    endedInCr = text.endsWith("\r");
    yield text;
  }
}

/** Checks nothing. In latin1, each character is one byte of the file. */
export async function* decoded(source: Source, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  for await (const chunk of source.open()) yield decoder.write(chunk);
  yield decoder.end() ?? "";
}

export function notIn(encoding: string, line: number): Refused {
  const fix = 'Save the file as UTF-8, or name its encoding in the option "encoding".';
  return unreadable(line, `The text is not valid ${encoding}. ${fix}`);
}

export function notText(line: number): Refused {
  return unreadable(
    line,
    "There is a NUL character, so this is not a text file. Save it as text, such as CSV.",
  );
}

/** The lines that hold more than ASCII, as bytes. */
async function* foreignLines(source: Source): AsyncGenerator<{ line: number; bytes: Buffer }> {
  let line = 0;
  for await (const batch of lineBatches(decoded(source, "latin1"))) {
    for (const text of batch) {
      line += 1;
      if (/[\x80-\xff]/.test(text)) yield { line, bytes: Buffer.from(text, "latin1") };
    }
    await yieldIfBusy();
  }
}

async function isAllUtf8(source: Source): Promise<boolean> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of source.open()) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    // The last character may go on in the next chunk. Its first byte is the last that starts with two ones.
    const cut = bytes.subarray(-3).findLastIndex((byte) => byte >= 0xc0);
    const end = cut < 0 ? bytes.length : Math.max(0, bytes.length - 3) + cut;
    if (!isUtf8(bytes.subarray(0, end))) return false;

    rest = bytes.subarray(end);
  }
  return isUtf8(rest);
}

async function checkUtf8({ source, warn }: TextFile): Promise<void> {
  if (await isAllUtf8(source)) return;
  const { legacy, isDamaged } = await survey(source);
  const lines = legacy.map(({ line }) => line);
  if (!isDamaged) throw notIn("UTF-8", lines[0] ?? 1);
  warn(damageWarning(nameLines(lines)));
}

interface Survey {
  /** The first lines that are not UTF-8. */
  readonly legacy: readonly { readonly line: number; readonly bytes: Buffer }[];
  readonly unicodeLines: number;
  /** Whether it is UTF-8 with stray bytes, and no other encoding. */
  readonly isDamaged: boolean;
}

async function survey(source: Source): Promise<Survey> {
  const legacy: { line: number; bytes: Buffer }[] = [];
  const unicode: Buffer[] = [];
  let unicodeLines = 0;
  for await (const foreign of foreignLines(source)) {
    if (!isUtf8(foreign.bytes)) legacy.push(foreign);
    else if (unicodeLines++ < SAMPLE_LINES) unicode.push(foreign.bytes);
    if (legacy.length === SAMPLE_LINES) break;
  }
  const isDamaged = isDamagedUtf8(Buffer.concat([...unicode, ...legacy.map(({ bytes }) => bytes)]));
  return { legacy, unicodeLines, isDamaged };
}

export function damageWarning(lines: string): string {
  return `${lines}: a damaged byte in UTF-8 text is shown as \uFFFD.`;
}

async function detectEncoding({ source, warn }: TextFile): Promise<string> {
  if (await isAllUtf8(source)) return "utf-8";
  const { legacy, unicodeLines, isDamaged } = await survey(source);
  if (isDamaged) return "utf-8";
  const line = legacy[0]?.line ?? 1;
  // A line in a legacy encoding is valid UTF-8 only by rare chance.
  if (unicodeLines * 10 > legacy.length) {
    throw unreadable(
      line,
      "This line is not UTF-8, though others are. Mend it, or save all in one encoding.",
    );
  }
  const encoding = guessEncoding(Buffer.concat(legacy.map(({ bytes }) => bytes)));
  warn(guessWarning(`Line ${line}`, encoding));
  return encoding;
}

export function guessWarning(lines: string, encoding: string): string {
  return `${lines}: not UTF-8, so read as ${encoding}, which is a guess. The option "encoding" names another.`;
}
