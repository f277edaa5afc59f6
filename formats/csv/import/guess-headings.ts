import type { ImportFile } from "../../importer.ts";
import type { Row } from "./read-rows.ts";

/** Enough rows to tell a shape by. Parents are looked for among all. */
const SAMPLE_ROWS = 2000;

export function meansNoParent(cell: string): boolean {
  return /^(|0|-1?|null|none|nil|root|n\/a|\\N)$/i.test(cell);
}

/** The header that a table without one seems to lack. The guess is reported. */
export function guessHeadings({ reading, warn }: ImportFile, rows: readonly Row[]): string[] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  if (width === 1) return ["path"];
  const sample = rows.slice(0, SAMPLE_ROWS);
  const indexes = Array.from({ length: width }, (_, index) => index);
  const valuesIn = (index: number): string[] => sample.map(({ cells }) => cells[index] ?? "");
  const find = (fits: (values: string[]) => boolean, from = 0): number =>
    indexes.slice(0, 8).findIndex((index) => index >= from && fits(valuesIn(index)));

  const headings = indexes.map(() => "");
  const firsts = new Set(rows.map(({ cells }) => cells[0] ?? ""));
  const isUnique = firsts.size === rows.length && !firsts.has("");
  const isParents = (values: string[]): boolean =>
    values.some((value) => firsts.has(value)) &&
    values.filter((value) => firsts.has(value) || meansNoParent(value)).length > values.length * 0.7;
  const parent = isUnique ? find(isParents, 1) : -1;
  const isNumbered = isUnique && valuesIn(0).every((value) => /^[\w.-]*$/.test(value) && /\d/.test(value));
  if (parent >= 0 ? width > 2 : isNumbered) headings[0] = "id";
  if (parent >= 0) headings[parent] = "parent";

  const isKinds = (values: string[]): boolean => values.every((one) => reading.kinds.has(one.toLowerCase()));
  const kind = find(isKinds, 1);
  if (kind >= 0) headings[kind] = "kind";

  const first = headings.indexOf("");
  const holdsPaths = valuesIn(first).some((value) => value.includes(">") || value.startsWith("/"));
  const own = parent >= 0 ? "name" : holdsPaths || kind >= 0 ? "path" : undefined;
  const open = indexes.filter((index) => headings[index] === "");
  for (const [rank, index] of open.entries()) {
    headings[index] = own ? ([own, "description"][rank] ?? "") : `level ${rank + 1}`;
  }
  warn(
    `No header was found, so the columns are read as: ${headings.join(", ")}. The option "columns" names others.`,
  );
  return headings;
}
