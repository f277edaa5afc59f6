import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { append } from "../append.ts";
import {
  chosenEncoding,
  damageWarning,
  decoded,
  guessWarning,
  notIn,
  notText,
  statedEncoding,
  type TextFile,
  textOf,
} from "./decode-text.ts";
import { guessEncoding, isDamagedUtf8, isUtf8ByChance } from "./guess-encoding.ts";
import { lineBatches, nameLines } from "./lines.ts";

const SAMPLE_LINES = 100;

/** A line that holds more than ASCII. */
interface Foreign {
  readonly index: number;
  readonly bytes: Buffer;
}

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

  const groups = new Map<string, Foreign[]>();
  for (const [index, line] of lines.entries()) {
    if (line.includes("\0")) throw notText(index + 1);
    if (/[\x80-\xff]/.test(line)) {
      append(groups, groupOf(line), { index, bytes: Buffer.from(line, "latin1") });
    }
    await yieldIfBusy();
  }

  const chosen = chosenEncoding(file);
  const guesses = new Map<string, number[]>();
  for (const group of groups.values()) {
    const usual = chosen ?? usualEncoding(group);
    for (const { index, bytes } of group) {
      if (isUtf8(bytes) && !(usual && isUtf8ByChance(bytes, usual))) {
        lines[index] = iconv.decode(bytes, "utf-8");
      } else if (chosen) {
        lines[index] = decodeAs(bytes, chosen, index + 1);
      } else if (isDamagedUtf8(bytes)) {
        lines[index] = iconv.decode(bytes, "utf-8");
        file.warn(damageWarning(`Line ${index + 1}`));
      } else {
        const guess = guessEncoding(bytes, usual);
        lines[index] = iconv.decode(bytes, guess);
        append(guesses, guess, index + 1);
      }
      await yieldIfBusy();
    }
  }
  for (const [encoding, numbers] of guesses) file.warn(guessWarning(nameLines(numbers), encoding));
  return lines;
}

/** Nothing if all of the group is UTF-8. */
function usualEncoding(group: readonly Foreign[]): string | undefined {
  const sample = group.filter(({ bytes }) => !isUtf8(bytes)).slice(0, SAMPLE_LINES);
  return sample.length > 0 ? guessEncoding(Buffer.concat(sample.map(({ bytes }) => bytes))) : undefined;
}

function decodeAs(bytes: Buffer, encoding: string, line: number): string {
  const text = iconv.decode(bytes, encoding);
  if (text.includes("\uFFFD")) throw notIn(encoding, line);
  return text;
}
