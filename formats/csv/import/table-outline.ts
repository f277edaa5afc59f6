import { excerpt } from "../../../domain/refusal.ts";
import { mayHaveNamesakes } from "../../../domain/tree/capabilities.ts";
import { foldName } from "../../../domain/tree/names.ts";
import { isKey } from "../../../domain/tree/node-key.ts";
import { yieldIfBusy } from "../../../projections/reading/yield-if-busy.ts";
import { type ImportFile, unreadable } from "../../importer.ts";
import { type Branch, branchAt, emptyOutline, tooDeep } from "../../tree/outline.ts";
import { meansNoParent } from "./guess-headings.ts";
import type { Row } from "./read-rows.ts";
import { pathsOf } from "./row-paths.ts";
import type { Table } from "./table.ts";

/** The tops of a table's trees, by the key of the exported node that they hang from, or by "" for none. */
export type Outlines = ReadonlyMap<string, Branch<Row>>;

export async function outlinesOf(file: ImportFile, table: Table): Promise<Outlines> {
  const paths = await pathsOf(file, table);
  const nameless = table.rows[paths.findIndex((path) => path.length === 0)];
  if (nameless) throw unreadable(nameless.line, "The row has no name. Give it one, or remove the row.");
  return table.has("parent")
    ? byParents(file, table, paths)
    : new Map([["", await byPaths(file, table, paths)]]);
}

async function byPaths(file: ImportFile, table: Table, paths: readonly string[][]): Promise<Branch<Row>> {
  const top = emptyOutline<Row>();
  for (const [index, row] of table.rows.entries()) {
    assignRow(file, branchAt(file, top, paths[index] ?? [], row.line), row);
    await yieldIfBusy();
  }
  return top;
}

/** Two rows for one node are one node. The later row's cells count, where it fills them. */
function assignRow({ warn }: ImportFile, branch: Branch<Row>, row: Row): void {
  const earlier = branch.row?.cells ?? [];
  if (branch.row) {
    warn(`Line ${row.line}: ${excerpt(branch.name)} is on line ${branch.line} too, and counts once.`);
  }
  const length = Math.max(earlier.length, row.cells.length);
  const merged = (): string[] => Array.from({ length }, (_, at) => row.cells[at] || (earlier[at] ?? ""));
  branch.row = branch.row ? { line: row.line, cells: merged() } : row;
  branch.line = row.line;
}

interface Linked {
  readonly row: Row;
  readonly path: readonly string[];
  readonly children: Linked[];
}

async function byParents(file: ImportFile, table: Table, paths: readonly string[][]): Promise<Outlines> {
  const all: Linked[] = [];
  const byId = new Map<string, Linked>();
  for (const [index, row] of table.rows.entries()) {
    const linked = { row, path: paths[index] ?? [], children: [] };
    const id = table.has("id") ? table.cell(row, "id") : nameOf(linked);
    const twin = byId.get(id)?.row;
    if (twin?.cells.join("\0") === row.cells.join("\0")) continue;
    if (twin) {
      throw unreadable(
        row.line,
        `The id ${excerpt(id)} is on line ${twin.line} too. Each row needs its own.`,
      );
    }
    if (id !== "") byId.set(id, linked);
    all.push(linked);
    await yieldIfBusy();
  }

  const tops = new Map<string, Linked[]>();
  for (const linked of all) {
    const id = table.cell(linked.row, "parent");
    const parent = byId.get(id);
    if (!parent && !meansNoParent(id) && !isKey(id)) {
      throw unreadable(
        linked.row.line,
        `No row has the id ${excerpt(id)}, which this one names as its parent.`,
      );
    }
    const anchor = isKey(id) ? id : "";
    if (!parent && !tops.has(anchor)) tops.set(anchor, []);
    (parent?.children ?? tops.get(anchor))?.push(linked);
    if (table.has("level") || table.has("path")) checkAgreement(file, table, linked, parent);
    await yieldIfBusy();
  }

  const unplaced = new Set(all);
  const grow = async (branch: Branch<Row>, children: readonly Linked[], depth: number): Promise<void> => {
    for (const linked of children) {
      if (depth > file.limits.treeDepth) throw tooDeep(linked.row.line, file.limits.treeDepth);
      unplaced.delete(linked);
      await grow(childFor(file, table, branch, linked), linked.children, depth + 1);
      await yieldIfBusy();
    }
  };
  const outlines = new Map<string, Branch<Row>>();
  for (const [anchor, children] of tops) {
    const top = emptyOutline<Row>();
    outlines.set(anchor, top);
    await grow(top, children, 1);
  }
  const [circular] = unplaced;
  if (circular) {
    throw unreadable(circular.row.line, `The parents of ${excerpt(nameOf(circular))} run in a circle.`);
  }
  return outlines;
}

function nameOf({ path }: Linked): string {
  return path.at(-1) ?? "";
}

function childFor(file: ImportFile, table: Table, parent: Branch<Row>, linked: Linked): Branch<Row> {
  const { row } = linked;
  const name = nameOf(linked);
  // An exported row is a node of its own whatever it is called, as is one of a kind that allows namesakes.
  const isRepeatable = mayHaveNamesakes(file.reading.kinds.get(table.cell(row, "kind")) ?? {});
  if (isRepeatable || isKey(table.cell(row, "id"))) {
    const child = { name, line: row.line, row };
    parent.children ??= new Map();
    parent.children.set(`\0${row.line}`, child);
    return child;
  }
  const child = branchAt(file, parent, [name], row.line);
  assignRow(file, child, row);
  return child;
}

function checkAgreement(
  { warn }: ImportFile,
  table: Table,
  linked: Linked,
  parent: Linked | undefined,
): void {
  const stated = linked.path.at(-2) ?? "";
  const actual = parent ? nameOf(parent) : "";
  if (foldName(stated) === foldName(actual)) return;
  const place = (name: string): string => (name === "" ? "at the top" : `under ${excerpt(name)}`);
  const which = `${excerpt(nameOf(linked))} (id ${table.cell(linked.row, "id").slice(0, 60)})`;
  const columns = table.has("level") ? "its level columns put" : "its path puts";
  warn(
    `Line ${linked.row.line}: the parent id puts ${which} ${place(actual)}, but ${columns} it ${place(stated)}. The parent id counts.`,
  );
}
