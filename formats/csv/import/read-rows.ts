import { pipeline } from "node:stream/promises";
import { CsvError, parse } from "csv-parse";
import { excerpt } from "../../../domain/refusal.ts";
import { yieldIfBusy } from "../../../projections/reading/yield-if-busy.ts";
import { type ImportFile, unreadable } from "../../importer.ts";
import { startOf, textOf } from "../../text/decode-text.ts";
import { countLineEnds } from "../../text/lines.ts";
import { knownHeadings } from "../header.ts";
import { unguarded } from "../write-csv.ts";
import { DELIMITER_LINE, DELIMITERS, detectDelimiter } from "./delimiter.ts";

export interface Row {
  /** Where it starts. */
  readonly line: number;
  /** Trimmed, and without the empty ones at the end. */
  readonly cells: readonly string[];
}

const LONGEST_ROW = 1024 * 1024;
const MOST_COLUMNS = 16_384;
const OPEN_QUOTE = 'A quote (") opens a cell and is never closed. Close it, or write it twice inside quotes.';

/** The rows that hold something, less comments. */
export async function readRows(file: ImportFile): Promise<Row[]> {
  const chosen = DELIMITERS[file.options.delimiter as keyof typeof DELIMITERS];
  const rows: Row[] = [];
  let line = 1;

  const take = ({ record, raw }: { record: string[]; raw: string }): null => {
    const swallowsLines = record.some((cell) => cell.startsWith('"') && cell.includes("\n"));
    if (swallowsLines && !raw.includes('"""')) throw unreadable(line, OPEN_QUOTE);
    const cells = record.map((cell) => unguarded(cell.trim()).trim());
    cells.length = cells.findLastIndex((cell) => cell !== "") + 1;
    if (cells.length > MOST_COLUMNS) throw unreadable(line, "The row has more cells than a table can have.");
    const row = { line, cells };
    if (cells.length > 0 && !isComment(file, row, raw, rows.length > 0)) rows.push(row);
    line += countLineEnds(raw);
    return null;
  };
  const parser = parse({
    delimiter: chosen ?? detectDelimiter(await startOf(file.source)),
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    raw: true,
    max_record_size: LONGEST_ROW,
    on_record: take as () => null,
  });

  try {
    await pipeline(withPlainLineEnds(textOf(file)), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isLong = error.code === "CSV_MAX_RECORD_SIZE";
    throw unreadable(line, isLong ? "The row is too long. Is a quote left open?" : OPEN_QUOTE);
  }
  return rows;
}

/** Also inside cells, so that a table means the same whichever system saved it. */
async function* withPlainLineEnds(chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let endedInCr = false;
  for await (const chunk of chunks) {
    const text: string = endedInCr && chunk.startsWith("\n") ? chunk.slice(1) : chunk;
    endedInCr = text.endsWith("\r");
    const plain = text.replace(/\r\n?/g, "\n").replaceAll("\x1a", "");
    // The parser takes each piece in one go, and is slow on short rows.
    for (const piece of plain.match(/.{1,4096}/gsu) ?? []) {
      yield piece;
      await yieldIfBusy();
    }
  }
}

function isComment({ warn }: ImportFile, { line, cells }: Row, raw: string, followsRows: boolean): boolean {
  const [first = ""] = cells;
  if (line === 1 && DELIMITER_LINE.test(raw.trim().replace(/^sep=$/i, "sep=\t"))) return true;
  if (cells.length === 1 && /^```\w*$/.test(first)) return true;
  // A spreadsheet puts quotes round a comment that holds the delimiter.
  if (!raw.trimStart().startsWith("#")) return cells.length === 1 && first.startsWith("# ");
  if (!followsRows) return knownHeadings(cells) < 2;
  if (/^#[\p{L}\p{N}]/u.test(first)) {
    warn(`Line ${line}: ${excerpt(first)} is taken for a comment. If it is a name, put it in quotes.`);
  }
  return true;
}
