import type { JsonObject } from "../../domain/json.ts";
import { emptySite, type Site } from "../../domain/site.ts";
import type { Index, Table } from "../../domain/table.ts";
import { putAllNodes } from "../../domain/tree/indexes.ts";
import type { Node } from "../../domain/tree/node.ts";
import { NodeTable } from "../../domain/tree/node-table.ts";
import { PackedPosts } from "../../domain/tree/packing/packed-posts.ts";

// A site as parts of JSON. What is derived from the nodes, and what comes from the vault, is left out.

const INDEXES = [
  "memberships",
  "grants",
  "origins",
  "formerCarriers",
  "facts",
  "chosenPasswords",
  "proposalLists",
  "caseLists",
  "suspensions",
] as const;

/** The nodes have parts of their own. The rest is derived from them, or read from the vault. */
type KeptOtherwise =
  | "nodes"
  | "children"
  | "namesakes"
  | "linksTo"
  | "goWords"
  | "carriers"
  | "marked"
  | "people"
  | "logins"
  | "lookAlikes"
  | "signOns"
  | "formerPeople"
  | "identities";
type SavedTable = Exclude<keyof Site, KeptOtherwise | (typeof INDEXES)[number]>;

/** Written as an object, so that the compiler refuses it if the site gains a table that a snapshot would lose. */
const TABLES = Object.keys({
  extents: true,
  postCounts: true,
  accounts: true,
  formerMembers: true,
  erasures: true,
  groups: true,
  tokens: true,
  counters: true,
  posts: true,
  edits: true,
  receipts: true,
  integrations: true,
  invitations: true,
  proposals: true,
  cases: true,
  removals: true,
  reports: true,
} satisfies Record<SavedTable, true>) as SavedTable[];

const ROWS_IN_A_PART = 2000;

/** In these fields a node is mostly like the one before it. Saying so also makes them share one string in memory. */
const ALIKE = ["kind", "parent", "status", "createdAt", "createdBy", "updatedAt", "updatedBy"] as const;
const SAME = 0;

type OptionalField = { [Field in keyof Node]-?: undefined extends Node[Field] ? Field : never }[keyof Node];

/** Written as an object, so that the compiler refuses it if a node gains a field that is not here. */
const RARE = Object.keys({
  levels: true,
  content: true,
  naming: true,
  target: true,
  copyOf: true,
  token: true,
  private: true,
  lock: true,
  leftIn: true,
  writtenBy: true,
  origin: true,
  edited: true,
  undone: true,
  deletedWith: true,
} satisfies Record<OptionalField, true>) as OptionalField[];

type Alike = { -readonly [Field in (typeof ALIKE)[number]]: Node[Field] };
type NodeRow = [
  properties: JsonObject,
  version: number,
  alike: Partial<Alike> | typeof SAME,
  rare?: Partial<Node>,
];

interface NodePart {
  /** Each node's id, name and order, on lines. Parsed as JSON, every one would be interned, which is slow. */
  readonly lines: string;
  readonly nodes: NodeRow[];
}

export type Part =
  | NodePart
  /** Packed posts, in base 64. */
  | { readonly page: number; readonly bytes: string }
  | { readonly table: SavedTable; readonly rows: [unknown, unknown][] }
  | { readonly index: (typeof INDEXES)[number]; readonly rows: [unknown, unknown, unknown][] };

/** Takes hold of the site's rows at once. They never change, so the parts can be made at leisure. */
export function partsOf(site: Site): Iterable<Part> {
  const { others: nodes, pages } = site.nodes.contents();
  const tables = TABLES.map((table) => ({
    table,
    rows: [...(site[table] as Table<unknown, unknown>).entries()],
  }));
  const indexes = INDEXES.map((index) => {
    const held = site[index] as Index<unknown, unknown, unknown>;
    const rowsIn = (group: unknown) =>
      Array.from(held.in(group).entries(), ([key, value]): [unknown, unknown, unknown] => [
        group,
        key,
        value,
      ]);
    return { index, rows: held.groups().flatMap(rowsIn) };
  });

  function* parts(): Generator<Part> {
    for (const some of slices(nodes)) {
      const lines = some.map(({ id, name, order }) => `${id}\n${name}\n${order}`).join("\n");
      yield { lines, nodes: some.map((node, at) => rowOf(node, some[at - 1])) };
    }
    for (const [page, bytes] of pages)
      yield { page, bytes: Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64") };
    for (const { table, rows } of tables) for (const some of slices(rows)) yield { table, rows: some };
    for (const { index, rows } of indexes) for (const some of slices(rows)) yield { index, rows: some };
  }
  return parts();
}

export async function siteOf(parts: AsyncIterable<Part>): Promise<Site> {
  const posts = new PackedPosts();
  const site = { ...emptySite(), nodes: new NodeTable(undefined, posts) };
  const nodes: Node[] = [];
  for await (const part of parts) {
    if ("nodes" in part) {
      nodes.push(...nodesOf(part));
    } else if ("page" in part) {
      posts.addPage(part.page, Buffer.from(part.bytes, "base64"));
    } else if ("table" in part) {
      for (const [key, value] of part.rows) (site[part.table] as Table<unknown, unknown>).set(key, value);
    } else {
      const index = site[part.index] as Index<unknown, unknown, unknown>;
      for (const [group, key, value] of part.rows) index.set(group, key, value);
    }
  }
  putAllNodes(site, nodes);
  return site;
}

function* slices<T>(rows: readonly T[]): Generator<T[]> {
  for (let start = 0; start < rows.length; start += ROWS_IN_A_PART) {
    yield rows.slice(start, start + ROWS_IN_A_PART);
  }
}

function rowOf(node: Node, previous: Node | undefined): NodeRow {
  const { properties, version } = node;
  const differing = ALIKE.filter((field) => node[field] !== previous?.[field]);
  const alike = differing.length > 0 ? fieldsOf(node, differing) : SAME;
  const rare = RARE.filter((field) => node[field] !== undefined);
  return rare.length > 0 ? [properties, version, alike, fieldsOf(node, rare)] : [properties, version, alike];
}

function fieldsOf(node: Node, fields: readonly (keyof Node)[]): Partial<Node> {
  return Object.fromEntries(fields.map((field) => [field, node[field]]));
}

function nodesOf({ lines, nodes }: NodePart): Node[] {
  const texts = lines.split("\n");
  const last = {} as Alike;
  return nodes.map(([properties, version, alike, rare], at) => {
    const [id = "", name = "", order = ""] = texts.slice(3 * at, 3 * at + 3);
    if (alike !== SAME) Object.assign(last, alike);
    const { kind, parent, status, createdAt, createdBy, updatedAt, updatedBy } = last;
    const node = {
      id,
      kind,
      name,
      parent,
      order,
      status,
      properties,
      version,
      createdAt,
      createdBy,
      updatedAt,
      updatedBy,
    };
    return rare ? Object.assign(node, rare) : node;
  });
}
