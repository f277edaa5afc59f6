import { excerpt, invalid, Refused } from "../../../domain/refusal.ts";
import { yieldIfBusy } from "../../../projections/reading/yield-if-busy.ts";
import { type ImportFile, unreadable } from "../../importer.ts";
import {
  type Column,
  columnsOf,
  HEADER_WITHIN,
  hasNames,
  knownHeadings,
  looksLikeHeader,
  plain,
  type Role,
} from "../header.ts";
import { guessHeadings } from "./guess-headings.ts";
import { type Row, readRows } from "./read-rows.ts";

/** Rows of data, and what their columns mean. */
export class Table {
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  readonly #indexes: ReadonlyMap<Role | undefined, number>;

  constructor(columns: readonly Column[], rows: readonly Row[]) {
    this.columns = columns;
    this.rows = rows;
    this.#indexes = new Map(columns.map(({ role }, index) => [role, index]));
  }

  has(role: Role): boolean {
    return this.#indexes.has(role);
  }

  /** Empty if the table has no such column. */
  cell(row: Row, role: Role): string {
    return row.cells[this.#indexes.get(role) ?? -1] ?? "";
  }
}

export async function readTable(file: ImportFile): Promise<Table> {
  const skipped = file.options.skip ?? "0";
  if (!/^\d+$/.test(skipped)) throw new Refused(invalid("skip", 'The option "skip" is a number of lines.'));
  const all = (await readRows(file)).filter(({ line }) => line > Number(skipped));
  const [first] = all;
  if (!first) throw unreadable(1, "The file has no rows.");

  const at = findHeader(all);
  const header = all[at];
  const rows = all.slice(at + 1).filter(({ cells }) => !sameCells(cells, header?.cells));
  const chosen = file.options.columns?.split(",").map((heading) => heading.trim());
  const headings = chosen ?? header?.cells ?? guessHeadings(file, rows);
  const columns = withKindColumn(file, columnsOf(headings), rows);
  checkColumns(columns, (header ?? first).line);
  // A header's last cells may be empty, but then a title above it has shown how wide the table is.
  const width = Math.max(columns.length, ...all.slice(0, at + 1).map(({ cells }) => cells.length));
  await checkWidths(file, rows, columns, width);
  const last = rows.at(-1);
  if (!last) file.warn("The file has a header, but no rows.");
  else if (last.cells.length > 1 && /^(grand )?(total|sum):?$/i.test(last.cells[0] ?? "")) {
    file.warn(`Line ${last.line} looks like a row of totals, but is imported like any other.`);
  }
  return new Table(columns, rows);
}

/** The index of the row with the most headings, or -1. What stands above it is titles. */
function findHeader(rows: readonly Row[]): number {
  const scores = rows.slice(0, HEADER_WITHIN).map(({ cells }, index) => {
    const known = knownHeadings(cells);
    if (known > 1) return known;
    if (known === 0 || !hasNames(columnsOf(cells))) return 0;
    // One such word may as well be a folder's name, unless all above it is plainly a title.
    const isTitle = (row: Row): boolean => row.cells.length === 1 && !row.cells[0]?.includes(">");
    const standsOut = cells.length > 1 || index === 0 || plain(cells[0] ?? "") === "path";
    return standsOut && rows.slice(0, index).every(isTitle) ? cells.length / (cells.length + 1) : 0;
  });
  const best = Math.max(...scores);
  if (best > 0) return scores.indexOf(best);
  const [first = [], ...below] = rows.slice(0, 100).map(({ cells }) => cells);
  return looksLikeHeader(first, below) ? 0 : -1;
}

/** Files that were joined end to end repeat their header. */
function sameCells(cells: readonly string[], header: readonly string[] = []): boolean {
  return cells.length > 1 && cells.length === header.length && cells.every((cell, at) => cell === header[at]);
}

/** "Type" may mean anything. It means the kind if that is all that it holds. */
function withKindColumn({ reading }: ImportFile, columns: Column[], rows: readonly Row[]): Column[] {
  const index = columns.findIndex(({ heading }) => plain(heading) === "type");
  const column = columns[index];
  if (!column || columns.some(({ role }) => role === "kind")) return columns;
  const isKind = (cell = ""): boolean => cell === "" || reading.kinds.has(cell.toLowerCase());
  return rows.every(({ cells }) => isKind(cells[index]))
    ? columns.with(index, { ...column, role: "kind" })
    : columns;
}

function checkColumns(columns: readonly Column[], line: number): void {
  if (!hasNames(columns)) {
    const fix = 'Head one "name" or "path", or several "level 1", "level 2" and so on';
    const unknown = columns
      .filter(({ role }) => !role)
      .slice(0, 12)
      .map(({ heading }) => excerpt(heading));
    const which = unknown.length > 0 ? ` These headings mean nothing here: ${unknown.join(", ")}.` : "";
    throw unreadable(line, `No column holds the names.${which} ${fix}, or give the option "columns".`);
  }
  const seen = new Map<string, string>();
  for (const { heading, role } of columns) {
    const meaning = role && role !== "level" ? role : heading;
    const twin = seen.get(meaning);
    if (twin) {
      throw unreadable(line, `The columns ${excerpt(twin)} and ${excerpt(heading)} mean the same. Keep one.`);
    }
    seen.set(meaning, heading);
  }
}

async function checkWidths(
  { warn }: ImportFile,
  rows: readonly Row[],
  columns: readonly Column[],
  width: number,
): Promise<void> {
  const unheaded = new Set<number>();
  for (const { line, cells } of rows) {
    if (cells.length > width) {
      const fix = "Put quotes round a cell that holds the delimiter, or give the last column a heading.";
      throw unreadable(line, `The row has ${cells.length} cells, but there are ${width} columns. ${fix}`);
    }
    for (const [index, cell] of cells.entries()) if (cell && !columns[index]?.heading) unheaded.add(index);
    await yieldIfBusy();
  }
  for (const index of unheaded) warn(`Column ${index + 1} has no heading, so it is left out.`);
}
