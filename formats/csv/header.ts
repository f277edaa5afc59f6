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

/** A database's export names its columns after what its rows are: `forum_id`, `parent_forum_id`, `forum_name`. */
function rolesOf(headings: readonly string[]): (Role | undefined)[] {
  const roles = headings.map(roleOf);
  if (roles.some(namesNodes)) return roles;
  const words = headings.map((heading) => (/[>/]/.test(heading) ? "" : plain(heading)));
  const things = words.flatMap((word) => /^(?!parent)(\p{L}{2,20}?)(?:name|title)$/u.exec(word)?.[1] ?? []);
  const thing = things.find((one) => words.some((word) => word === `${one}id` || word === "id"));
  if (thing === undefined) return roles;
  return words.map(
    (word, index) => roles[index] ?? (word.includes(thing) ? roleOf(word.replace(thing, "")) : undefined),
  );
}

/** Whether a row is a header though none of its words is known: identifiers, above a column of numbers. */
export function looksLikeHeader(cells: readonly string[], below: readonly (readonly string[])[]): boolean {
  const isNumbers = (index: number): boolean =>
    below.length > 0 && below.every((row) => /^\d+$/.test(row[index] ?? ""));
  const isIdHeading = (cell: string, index: number): boolean =>
    /(?:^|[\s_-])(?:id|no|nr|key)$|[a-z]I[dD]$|_/i.test(cell) && isNumbers(index);
  return (
    cells.length > 1 && cells.every((cell) => /^\p{L}[\p{L}\d _-]*$/u.test(cell)) && cells.some(isIdHeading)
  );
}

export function columnsOf(headings: readonly string[]): Column[] {
  const roles = rolesOf(headings);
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
  const roles = rolesOf(cells);
  return cells.filter((cell, index) => roles[index] ?? CATALOG_PROPERTY.test(plain(cell))).length;
}

export function isHeaderLine(line: string): boolean {
  const cells = line.split(/[,;\t]/, 200).filter((cell) => cell.trim() !== "");
  const known = knownHeadings(cells);
  return hasNames(columnsOf(cells)) && (known > 1 || known * 2 >= cells.length);
}
