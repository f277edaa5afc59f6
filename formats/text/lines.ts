import { unreadable } from "../importer.ts";

/** No row or header is this long, and no mail program writes such a line. */
const LONGEST_LINE = 32 * 1024 * 1024;

/** Whole lines, each with its end, be that LF, CRLF or CR. They come in batches, which is far quicker. */
export async function* lineBatches(chunks: AsyncIterable<string>): AsyncGenerator<string[]> {
  let rest = "";
  let count = 0;
  for await (const chunk of chunks) {
    // A CR at the very end may be half of a CRLF.
    const end = Math.max(chunk.lastIndexOf("\n"), chunk.slice(0, -1).lastIndexOf("\r")) + 1;
    if (end > 0) {
      const lines = splitLines(rest + chunk.slice(0, end));
      count += lines.length;
      rest = "";
      yield lines;
    }
    rest += chunk.slice(end);
    if (rest.length > LONGEST_LINE) throw unreadable(count + 1, "The line is too long. Is this a text file?");
  }
  if (rest !== "") yield splitLines(rest);
}

export function splitLines(text: string): string[] {
  return text.match(/[^\r\n]+(?:\r\n?|\n)?|\r\n?|\n/g) ?? [];
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

const MOST_RANGES = 100;

/** "Line 3", or "Lines 3, 7-9 and 12". */
export function nameLines(numbers: readonly number[]): string {
  const ranges: [number, number][] = [];
  const distinct = [...new Set(numbers)].sort((a, b) => a - b);
  for (const number of distinct) {
    const last = ranges.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else ranges.push([number, number]);
  }
  const names = ranges.slice(0, MOST_RANGES).map(([from, to]) => (from === to ? `${from}` : `${from}-${to}`));
  const others = ranges.slice(MOST_RANGES).reduce((sum, [from, to]) => sum + to - from + 1, 0);
  if (others > 0) names.push(`${others} more`);
  return `${distinct.length === 1 ? "Line" : "Lines"} ${new Intl.ListFormat("en-GB").format(names)}`;
}
