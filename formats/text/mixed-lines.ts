import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { append } from "../append.ts";
import { breathe } from "../breathe.ts";
import { decoded, guessWarning, notIn, statedEncoding, type TextFile, textOf } from "./decode-text.ts";
import { guessEncoding } from "./guess-encoding.ts";
import { lineBatches, nameLines } from "./lines.ts";

const SAMPLE_LINES = 100;

/**
 * The lines of a list that many hands have added to, each in the encoding of its day. `groupOf` tells
 * from a line's ASCII which others are likely to share its encoding, since one line is little to go by.
 */
export async function mixedLines(file: TextFile, groupOf: (line: string) => string): Promise<string[]> {
  const stated = await statedEncoding(file);
  const isWide = stated !== undefined && /^(utf-?(16|32)|ucs)/i.test(stated);
  const lines: string[] = [];
  for await (const batch of lineBatches(isWide ? textOf(file) : decoded(file.source, "latin1"))) {
    for (const line of batch) lines.push(line);
  }
  if (isWide) return lines;

  const legacy = new Map<string, number[]>();
  for (const [index, line] of lines.entries()) {
    if (line.includes("\0")) throw notIn("text", index + 1, true);
    if (!/[\x80-\xff]/.test(line)) continue;
    const bytes = Buffer.from(line, "latin1");
    if (isUtf8(bytes)) lines[index] = iconv.decode(bytes, "utf-8");
    else if (file.options.encoding) lines[index] = decodeAs(bytes, file.options.encoding, index + 1);
    else append(legacy, groupOf(line), index);
    await breathe();
  }
  await guessGroups(file, lines, legacy.values());
  return lines;
}

function decodeAs(bytes: Buffer, encoding: string, line: number): string {
  const text = iconv.decode(bytes, encoding);
  if (text.includes("\uFFFD")) throw notIn(encoding, line);
  return text;
}

async function guessGroups({ warn }: TextFile, lines: string[], groups: Iterable<number[]>): Promise<void> {
  const bytesOf = (index: number): Buffer => Buffer.from(lines[index] ?? "", "latin1");
  const guesses = new Map<string, number[]>();
  for (const group of groups) {
    const usual = guessEncoding(Buffer.concat(group.slice(0, SAMPLE_LINES).map(bytesOf)));
    for (const index of group) {
      const bytes = bytesOf(index);
      const encoding = guessEncoding(bytes, usual);
      lines[index] = iconv.decode(bytes, encoding);
      append(guesses, encoding, index + 1);
      await breathe();
    }
  }
  for (const [encoding, numbers] of guesses) {
    warn(guessWarning(nameLines(numbers), encoding));
  }
}
