import { stringify } from "csv-stringify/sync";

/** What a spreadsheet would run, after any apostrophes: guarding those too is what makes it reversible. */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/;

/**
 * CSV that a spreadsheet opens as it is: marked as UTF-8, and with every formula kept as text. A cell
 * with a semicolon or a tab is quoted too, since some spreadsheets split there.
 */
export async function* writeCsv(rows: AsyncIterable<readonly (string | number)[]>): AsyncIterable<string> {
  let mark = "\uFEFF";
  for await (const row of rows) {
    const cells = row.map((cell) => (typeof cell === "string" && FORMULA.test(cell) ? `'${cell}` : cell));
    yield mark + stringify([cells], { record_delimiter: "windows", quoted_match: /[;\t\r\n]|^#/ });
    mark = "";
  }
}

/** The text that a cell had before `writeCsv` guarded it. */
export function unguarded(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
