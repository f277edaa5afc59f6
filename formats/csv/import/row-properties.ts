import type { Json, JsonObject } from "../../../domain/json.ts";
import type { Kind, PropertyRule } from "../../../domain/kind.ts";
import { excerpt } from "../../../domain/refusal.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { isKey } from "../../../domain/tree/node-key.ts";
import type { PropertyDefinition } from "../../../editors/content/model/node-type.ts";
import {
  CONTENT_KIND,
  MIXIN_TYPES,
  PRIMARY_TYPE,
  typeNamesOf,
} from "../../../editors/content/model/properties.ts";
import { effectiveType } from "../../../editors/content/model/type-registry.ts";
import { isNumeric } from "../../../editors/content/model/values.ts";
import { yieldIfBusy } from "../../../projections/reading/yield-if-busy.ts";
import { type ImportFile, unreadable } from "../../importer.ts";
import { readBoolean, readCell, readList, readNumberCell } from "../cells.ts";
import { PROPERTY_PREFIX, plain } from "../header.ts";
import { type DecimalMark, isAmbiguous, markShownBy, readNumber } from "../numbers.ts";
import type { Row } from "./read-rows.ts";
import type { Table } from "./table.ts";

export interface PropertyColumn {
  readonly index: number;
  readonly heading: string;
  /** The names that the heading may stand for, the likeliest first. */
  readonly names: readonly string[];
  readonly mark?: DecimalMark;
}

export async function propertyColumns(file: ImportFile, table: Table): Promise<PropertyColumn[]> {
  const columns: PropertyColumn[] = [];
  for (const [index, { heading, role }] of table.columns.entries()) {
    if (role || heading === "") continue;
    const mark =
      (file.options.decimal as DecimalMark | undefined) ?? (await decimalMarkOf(table.rows, index));
    columns.push({ index, heading, names: namesFor(heading), mark });
  }
  return columns;
}

/** The decimal mark that a column's cells show, unless they show both. */
async function decimalMarkOf(rows: readonly Row[], index: number): Promise<DecimalMark | undefined> {
  const shown = new Set<DecimalMark | undefined>();
  for (const { cells } of rows) {
    const cell = cells[index] ?? "";
    if (/\d[.,]\d/.test(cell)) shown.add(markShownBy(cell));
    await yieldIfBusy();
  }
  shown.delete(undefined);
  return shown.size === 1 ? [...shown][0] : undefined;
}

/** A kind cannot list its properties, so each way to spell the heading as a name is tried. */
function namesFor(heading: string): string[] {
  if (heading.startsWith(PROPERTY_PREFIX)) return [heading.slice(PROPERTY_PREFIX.length)];
  const word = plain(heading.replace(/\([^()]*\)$/, "")).slice(0, 40);
  const humped = Array.from(
    word,
    (letter, at) => word.slice(0, at) + letter.toUpperCase() + word.slice(at + 1),
  );
  const camel = heading.toLowerCase().replace(/[\s_-]+(.?)/g, (_, letter: string) => letter.toUpperCase());
  return [heading, word, camel, ...humped];
}

/** An empty cell clears a property in a row that was exported, and otherwise leaves it as it is. */
export function propertiesOf(
  { warn, reading }: ImportFile,
  table: Table,
  columns: readonly PropertyColumn[],
): (row: Row, kind: Kind, origin?: Node) => JsonObject {
  const typeColumns = [PRIMARY_TYPE, MIXIN_TYPES].map(
    (name) => columns.find(({ names }) => names[0] === name)?.index ?? -1,
  );
  return (row, kind, origin) => {
    const typeNames = typeColumns.flatMap(
      (index) => row.cells[index]?.replace(/^json:/, "").match(/[^\s,;|"[\]]+/g) ?? [],
    );
    const type =
      kind.name === CONTENT_KIND
        ? effectiveType(reading.site, [...typeNames, ...(origin ? typeNamesOf(origin.properties) : [])])
        : undefined;
    const isExported = isKey(table.cell(row, "id"));
    const values: [string, Json][] = [];
    for (const column of columns) {
      const cell = row.cells[column.index] ?? "";
      if (cell === "" && !isExported) continue;
      const name = column.names.find((one) => kind.property(one));
      const rule = name === undefined ? undefined : kind.property(name);
      const definition = type?.definitions.get(name ?? "");
      if (definition && cell !== "" && !/^(json:|[[{])/.test(cell))
        values.push([definition.name, typedValueIn(row, column, definition)]);
      else if (name !== undefined && rule)
        values.push([name, cell === "" ? null : valueIn(row, column, rule)]);
      else if (cell !== "") {
        warn(`A ${kind.name} has no property ${excerpt(column.heading)}, so it is left out.`);
      }
    }
    return Object.fromEntries(values);
  };
}

function valueIn({ line, cells }: Row, { index, heading, mark }: PropertyColumn, rule: PropertyRule): Json {
  const cell = cells[index] ?? "";
  const value = readCell(cell, rule, mark);
  const which = `${excerpt(cell)} in the column ${excerpt(heading)}`;
  if (value === undefined) {
    const isNumeric = !rule.fault(1);
    const meant = (isNumeric ? readNumber(cell, mark ?? "point") : undefined) ?? cell;
    throw unreadable(line, `${which} ${rule.fault(meant)}.`);
  }
  if (typeof value === "number") checkUnambiguous(cell, mark, line, which);
  return value;
}

/** By the rules of any other cell, but for the type that the node's own type gives the property. */
function typedValueIn(
  { line, cells }: Row,
  { index, heading, mark }: PropertyColumn,
  { type, multiple }: PropertyDefinition,
): Json {
  const cell = cells[index] ?? "";
  const read = (text: string): Json => {
    if (type === "Boolean") return readBoolean(text) ?? text;
    const number = isNumeric(type) ? readNumberCell(text, mark) : undefined;
    if (number === undefined) return text;
    checkUnambiguous(text, mark, line, `${excerpt(text)} in the column ${excerpt(heading)}`);
    // A Decimal or a Long may have more digits than a JavaScript number.
    const spellings = [text.replace(/[^\d.-]/g, ""), text.replace(/[^\d,-]/g, "").replace(",", ".")];
    return (
      (mark === "comma" ? spellings.reverse() : spellings).find((digits) => Number(digits) === number) ??
      number
    );
  };
  if (!multiple) return read(cell);
  return readList(isNumeric(type) && mark === "comma" ? `${cell};` : cell).map(read);
}

function checkUnambiguous(cell: string, mark: DecimalMark | undefined, line: number, which: string): void {
  if (mark || !isAmbiguous(cell)) return;
  throw unreadable(
    line,
    `${which} may be thousands or a fraction. Give the option "decimal": point or comma.`,
  );
}
