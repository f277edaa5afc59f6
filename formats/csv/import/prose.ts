import type { ImportFile } from "../../importer.ts";
import { unreadable } from "../../importer.ts";
import { startOf } from "../../text/decode-text.ts";
import { splitLines } from "../../text/lines.ts";
import { HEADER_WITHIN, isHeaderLine } from "../header.ts";

const SENTENCE = /^[^\t>|;/]*\s\S*\p{L}[.!?。]["”')]?$/u;

/** Commas alone make no table. Whoever names the columns or the delimiter knows better. */
export async function checkIsNotProse({ source, options }: ImportFile): Promise<void> {
  if (options.columns || options.delimiter || options.separator) return;
  const all = splitLines(await startOf(source)).map((line) => line.trim());
  const lines = all.filter((line) => line !== "" && !line.startsWith("#")).slice(0, 200);
  if (lines.slice(0, HEADER_WITHIN).some(isHeaderLine)) return;
  // A program puts no space after its delimiter, and a writer does.
  const prose = lines.filter(
    (line) =>
      !/,\S/.test(line) &&
      (SENTENCE.test(line.slice(-300)) ||
        /^([-*] |```)/.test(line) ||
        (/^[^\t>|;/]*$/.test(line) && line.split(" ").length > 10)),
  );
  if (prose.length * 2 <= lines.length) return;
  const what =
    /\.(md|markdown)$/i.test(source.name) || all.some((line) => /^#+ /.test(line))
      ? "prose in Markdown"
      : "prose";
  throw unreadable(
    1,
    `This seems to be ${what}, not a table. Paste it into a page. If it is a table, give the option "columns".`,
  );
}
