import type { JobStep } from "../../../commands/decision.ts";
import { excerpt } from "../../../domain/refusal.ts";
import { isInConversation } from "../../../domain/tree/capabilities.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { nodeWithKey } from "../../../domain/tree/node-key.ts";
import { isWithin } from "../../../domain/tree/walk.ts";
import { UUID } from "../../../editors/content/model/properties.ts";
import { yieldIfBusy } from "../../../projections/reading/yield-if-busy.ts";
import { type Importer, type ImportTask, unreadable } from "../../importer.ts";
import { ENCODING } from "../../text/decode-text.ts";
import { splitLines } from "../../text/lines.ts";
import { newUuids, withUuids } from "../../tree/content-nodes.ts";
import type { Entry } from "../../tree/entry.ts";
import { type Branch, mergeOutline } from "../../tree/outline.ts";
import { TreeMerge } from "../../tree/tree-merge.ts";
import { readBoolean } from "../cells.ts";
import { HEADER_WITHIN, isHeaderLine } from "../header.ts";
import { DELIMITER, detectDelimiter } from "./delimiter.ts";
import { checkIsNotProse } from "./prose.ts";
import type { Row } from "./read-rows.ts";
import { type PropertyColumn, propertiesOf, propertyColumns } from "./row-properties.ts";
import { readTable, type Table } from "./table.ts";
import { type Outlines, outlinesOf } from "./table-outline.ts";

/** A tree in a table: by paths, by a column for each level, or by ids and parent ids. */
export const csvImporter: Importer = {
  name: "csv",
  label: "Table (CSV, TSV or lines of paths)",
  options: [
    ENCODING,
    DELIMITER,
    { name: "separator", description: "What separates the steps of a path, such as > or /" },
    { name: "columns", description: "Headings to use for the columns, such as id,parent,name" },
    { name: "skip", description: "How many lines to pass over at the start" },
    { name: "decimal", description: "The decimal mark of numbers", choices: ["point", "comma"] },
  ],

  recognises(start, fileName) {
    if (/\.[ct]sv$/i.test(fileName)) return true;
    if (start.includes("\0") || /^\s*[<{]/.test(start)) return false;
    const lines = splitLines(start).filter((line) => /^[^#\s]|^\s+[^#\s]/.test(line));
    const delimiter = detectDelimiter(start);
    const structured = lines.filter((line) => /[>/]/.test(line) || line.includes(delimiter));
    return lines.slice(0, HEADER_WITHIN).some(isHeaderLine) || structured.length * 4 > lines.length;
  },

  async read(file) {
    await checkIsNotProse(file);
    const table = await readTable(file);
    const outlines = await outlinesOf(file, table);
    const columns = await propertyColumns(file, table);
    return { steps: (task) => stepsOf(task, table, outlines, columns) };
  },
};

async function* stepsOf(
  task: ImportTask,
  table: Table,
  outlines: Outlines,
  columns: readonly PropertyColumn[],
): AsyncGenerator<JobStep> {
  const origins = await originsOf(task, table, outlines);
  const merge = new TreeMerge(task, { claimed: new Set(Array.from(origins.values(), ({ id }) => id)) });
  const properties = propertiesOf(task, table, columns);
  const uuidColumn = table.columns.findIndex(({ heading }) => heading === UUID);
  const uuids = uuidColumn < 0 ? [] : table.rows.flatMap(({ cells }) => cells[uuidColumn] || []);
  const renamed = await newUuids(task, uuids);
  const entryOf = ({ name, line, row }: Branch<Row>): Entry => {
    if (!row) return { name, line };
    const key = table.cell(row, "id") || undefined;
    const origin = origins.get(key ?? "");
    return {
      name,
      line,
      key,
      origin,
      ...traitsOf(task, table, row),
      properties: (kind) => withUuids(properties(row, kind, origin), renamed),
    };
  };

  for (const [anchor, outline] of outlines) {
    const node = origins.get(anchor);
    if (!node && anchor !== "" && anchor !== outlines.keys().next().value) {
      const [first] = outline.children?.values() ?? [];
      task.warn(`Line ${first?.line}: the row's parent is not in the file, so it goes at the top.`);
    }
    yield* mergeOutline(merge, outline, node ? { name: node.id, kind: node.kind, node } : task.into, entryOf);
  }
  yield* merge.finish();
}

/**
 * The nodes that an export's rows came from, by their keys, if it is coming back to where it was
 * made or to a place above. Anywhere else it makes a copy.
 */
async function originsOf(task: ImportTask, table: Table, outlines: Outlines): Promise<Map<string, Node>> {
  const { reading, into } = task;
  const origins = new Map<string, Node>();
  const note = (key: string): boolean => {
    const node = nodeWithKey(reading, key);
    const isHere = node !== undefined && !isInConversation(node) && isWithin(reading.site, node, into.name);
    if (isHere) origins.set(key, node);
    return isHere;
  };
  if (![...outlines.keys()].every((anchor) => anchor === "" || note(anchor))) return new Map();
  for (const row of table.rows) {
    note(table.cell(row, "id"));
    await yieldIfBusy();
  }
  return origins;
}

function traitsOf({ reading }: ImportTask, table: Table, row: Row): Partial<Entry> {
  const kind = table.cell(row, "kind");
  const target = table.cell(row, "target") || undefined;
  const dataSet = table.cell(row, "dataSet");
  const marked = table.cell(row, "private");
  const isPrivate = marked === "" ? false : readBoolean(marked);
  if (isPrivate === undefined) {
    throw unreadable(row.line, `${excerpt(marked)} under "private" must be yes or no.`);
  }
  if (!/^\d*$/.test(dataSet)) {
    throw unreadable(row.line, `${excerpt(dataSet)} under "data set" must be a number.`);
  }
  if (kind.toLowerCase() === "link" && !target) {
    throw unreadable(row.line, 'A link needs a "target": the id of a row, or a path on this site.');
  }
  return {
    kind: (reading.kinds.has(kind) ? kind : kind.toLowerCase()) || undefined,
    target,
    dataSet: dataSet === "" ? undefined : Number(dataSet),
    private: isPrivate,
  };
}
