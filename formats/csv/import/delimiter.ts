import type { FormatOption } from "../../format.ts";
import { splitLines } from "../../text/lines.ts";
import { HEADER_WITHIN, knownHeadings } from "../header.ts";

/** `none` is a character that no text holds, so that each line is one cell. */
export const DELIMITERS = { tab: "\t", semicolon: ";", comma: ",", pipe: "|", none: "\0" };

/** Excel's own way to say it, on the first line. */
export const DELIMITER_LINE = /^"?sep=(.)"?\r?$/im;

const CANDIDATES = [DELIMITERS.tab, DELIMITERS.semicolon, DELIMITERS.comma, DELIMITERS.pipe];

/** What separates the cells of a table that starts like this. */
export function detectDelimiter(start: string): string {
  const stated = DELIMITER_LINE.exec(start);
  if (stated?.index === 0 && stated[1]) return stated[1];
  const unquoted = start.replace(/(?<=^|[,;\t|] ?)"(?:[^"]|"")*"/gm, (cell) =>
    cell.replace(/[,;|\t\r\n"]/g, ""),
  );
  const lines = splitLines(unquoted)
    .map((line) => line.replace(/[\r\n]/g, ""))
    .filter((line) => line.trim() !== "");

  const top = lines.slice(0, HEADER_WITHIN);
  const known = CANDIDATES.map((one) => Math.max(0, ...top.map((line) => knownHeadings(line.split(one)))));
  const most = Math.max(...known);
  if (most > Math.min(...known)) return CANDIDATES[known.indexOf(most)] ?? DELIMITERS.none;

  const rows = lines.filter((line) => !line.startsWith("#"));
  const hasLoneHeading =
    most === 1 && knownHeadings(rows.slice(0, 1)) === 1 && /^[\w ]+$/.test(rows[0] ?? "");
  if (hasLoneHeading) return DELIMITERS.none;
  const uses = CANDIDATES.map((one) => rowsSeparatedBy(one, rows));
  return Math.max(...uses) > 0 ? (CANDIDATES[uses.indexOf(Math.max(...uses))] ?? "") : DELIMITERS.none;
}

/** With no header to go by, the comma in "Food, Drink > Tea" or "Over 1,000 cc > Red" must not count. */
function rowsSeparatedBy(delimiter: string, rows: readonly string[]): number {
  const cut = rows.map((row) => row.split(delimiter)).filter((cells) => cells.length > 1);
  if (delimiter === DELIMITERS.tab) return cut.length;
  const isEverywhere = cut.length === rows.length && rows.length > 1;
  const cutsPath = ([first = "", ...rest]: string[]): boolean =>
    rest.some((cell) => cell.includes(">")) && !(isEverywhere && /^[^\s\d]*\d\S*$/.test(first));
  if (cut.some(cutsPath) && !isEverywhere) return 0;
  const tight = cut.filter((cells) => cells.slice(1).some((cell) => !/^\s/.test(cell)));
  return isEverywhere && !cut.some(cutsPath) ? cut.length : tight.length;
}

export const DELIMITER: FormatOption = {
  name: "delimiter",
  description: "What separates the cells",
  choices: Object.keys(DELIMITERS),
};
