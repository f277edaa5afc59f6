/** What a column is for. Any other column holds a property. */
export type Role =
  "id" | "parent" | "name" | "path" | "level" | "kind" | "target" | "dataSet" | "private" | "location";

export interface Column {
  readonly heading: string;
  readonly role?: Role;
}

/** Makes a column a property's, whatever its heading would mean otherwise. */
export const PROPERTY_PREFIX = "property:";

/** A header is among this many rows at the top. */
export const HEADER_WITHIN = 12;

const ROLES: readonly (readonly [Role, RegExp])[] = [
  ["id", /^(unique|node|category|folder)?(id|key|code)$/],
  ["parent", /^(parent(unique|node|category|folder)?(id|key|code|name)?|pid)$/],
  ["name", /^((node|category|folder)?name|title|label)$/],
  ["path", /^((full|node|category|folder)?path|breadcrumbs?|hierarchy)$/],
  [
    "level",
    /^((category)?(level|tier|lvl|l)\d+(name)?|(sub)*cat(egory)?\d+|(sub)+category|(main|top)category)$/,
  ],
  ["kind", /^(kind|nodetype)$/],
  ["target", /^target$/],
  ["dataSet", /^dataset$/],
  ["private", /^private$/],
  ["location", /^location$/],
];

const CATALOG_PROPERTY = /^(description|category|language|topics|price|icon|goword|notes)$/;

/** A heading without its letter case, spaces and punctuation. */
export function plain(heading: string): string {
  return heading.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

export function roleOf(heading: string): Role | undefined {
  if (heading.length > 40 || /[>/]/.test(heading)) return undefined;
  return ROLES.find(([, pattern]) => pattern.test(plain(heading)))?.[0];
}

export function columnsOf(headings: readonly string[]): Column[] {
  const roles = headings.map(roleOf);
  // "Category" is a property, unless the table has it above a "Subcategory" or has no other names.
  const words = headings.map(plain);
  const category = words.indexOf("category");
  if (category >= 0 && !roles.some(namesNodes)) roles[category] = "path";
  else if (category >= 0 && words[roles.indexOf("level")] === "subcategory") roles[category] = "level";
  // Beside a "Name", a "Title" is just another column.
  const name = words.indexOf("name");
  return headings.map((heading, index) => ({
    heading,
    role: roles[index] === "name" && name >= 0 && words[index] !== "name" ? undefined : roles[index],
  }));
}

function namesNodes(role: Role | undefined): boolean {
  return role === "name" || role === "path" || role === "level";
}

export function hasNames(columns: readonly Column[]): boolean {
  return columns.some(({ role }) => namesNodes(role));
}

/** How many of a row's cells are headings that mean something. */
export function knownHeadings(cells: readonly string[]): number {
  return cells.filter((cell) => roleOf(cell) ?? CATALOG_PROPERTY.test(plain(cell))).length;
}

export function isHeaderLine(line: string): boolean {
  const cells = line.split(/[,;\t]/, 200).filter((cell) => cell.trim() !== "");
  const known = knownHeadings(cells);
  return hasNames(columnsOf(cells)) && (known > 1 || known * 2 >= cells.length);
}
