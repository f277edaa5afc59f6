import { excerpt } from "../../../domain/refusal.ts";
import { foldName } from "../../../domain/tree/names.ts";
import { parsePath } from "../../../domain/tree/paths.ts";
import { yieldIfBusy } from "../../../projections/reading/yield-if-busy.ts";
import { type ImportFile, unreadable } from "../../importer.ts";
import { plain } from "../header.ts";
import type { Row } from "./read-rows.ts";
import type { Table } from "./table.ts";

/** `12 - A > B`, as product taxonomies are published. */
const NUMBERED = /^\d+\s+[-–—]\s+(?=\S)/;
const SPACED = " > ";
const SAMPLE_ROWS = 5000;

/** Each row's path, from its path column or its level columns, and otherwise its name alone. */
export async function pathsOf(file: ImportFile, table: Table): Promise<string[][]> {
  const read = table.has("level") ? levelReader(table) : pathReader(file, table);
  const paths: string[][] = [];
  for (const row of table.rows) {
    paths.push(read(row));
    await yieldIfBusy();
  }
  if (!table.has("name")) return paths;

  // Beside a name, the path may be the node's own or its parent's. Most rows tell which.
  const names = table.rows.map((row) => table.cell(row, "name"));
  const sample = paths.slice(0, SAMPLE_ROWS);
  const own = sample.filter((path, at) => foldName(path.at(-1) ?? "") === foldName(names[at] ?? ""));
  const areOwn = own.length * 2 > sample.length;
  return paths.map((path, at) => {
    const name = names[at];
    return name ? [...(areOwn ? path.slice(0, -1) : path), name] : path;
  });
}

/** Empty cells at the start of a row stand for those above them, as in an indented outline. */
function levelReader({ columns }: Table): (row: Row) => string[] {
  const levels = columns.flatMap(({ role, heading }, index) => {
    const number = Number(/\d+/.exec(heading)?.[0]);
    return role === "level" ? [{ index, number }] : [];
  });
  if (levels.every(({ number }) => number >= 0)) levels.sort((a, b) => a.number - b.number);
  let above: string[] = [];

  return ({ line, cells }) => {
    const names = levels.map(({ index }) => cells[index] ?? "");
    const first = names.findIndex((name) => name !== "");
    if (first < 0) return [];
    const own = names.slice(first, names.findLastIndex((name) => name !== "") + 1);
    if (first > above.length || own.includes("")) {
      throw unreadable(line, `${excerpt(own.at(-1) ?? "")} has an empty level above it. Fill that in.`);
    }
    above = [...above.slice(0, first), ...own];
    return above;
  };
}

function pathReader({ options }: ImportFile, table: Table): (row: Row) => string[] {
  const cells = table.rows.map((row) => table.cell(row, "path"));
  const isNumbered = cells.filter((cell) => NUMBERED.test(cell)).length > cells.length * 0.6;
  const separator = options.separator ?? detectSeparator(table, cells);

  return (row) => {
    const cell = table.cell(row, "path");
    const path = isNumbered ? cell.replace(NUMBERED, "") : cell;
    if (path === "") return [];
    if (separator === "/") return parsePath(path).map((step) => ("id" in step ? step.id : step.name));
    const names = path.split(separator === SPACED ? /\s>\s/ : separator).map((name) => name.trim());
    if (names.includes("")) throw unreadable(row.line, `The path ${excerpt(path)} has an empty step.`);
    return names;
  };
}

/** A slash separates only where nothing else does and the file bears it out, for "AC/DC" is one name. */
function detectSeparator(table: Table, cells: readonly string[]): string {
  const filled = cells.filter((cell) => cell !== "");
  if (filled.every((cell) => cell.startsWith("/"))) return "/";
  const listed = new Set(filled);
  const arrowed = filled.filter((cell) => cell.includes(">"));
  if (arrowed.length > 0) {
    const spaced = arrowed.filter((cell) => /\s>\s/.test(cell));
    const followsRow = (cell: string): boolean => listed.has(cell.slice(0, cell.lastIndexOf(">")).trim());
    const hasTightSteps = arrowed.some((cell) => /\S>|>\S/.test(cell) && followsRow(cell));
    return spaced.length * 2 > arrowed.length && !hasTightSteps ? SPACED : ">";
  }
  const slashed = filled.filter((cell) => cell.includes("/"));
  const hasListedParent = slashed.some((cell) => listed.has(cell.slice(0, cell.lastIndexOf("/")).trim()));
  const isHeaded = table.columns.length > 1 && table.columns.some(({ heading }) => plain(heading) === "path");
  return hasListedParent || isHeaded || slashed.length * 2 > filled.length ? "/" : ">";
}
