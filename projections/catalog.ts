import { maySee } from "../domain/rights/access.ts";
import { maySeeInTrash } from "../domain/rights/actions.ts";
import { isInConversation } from "../domain/tree/capabilities.ts";
import { appIdOf, entryOf, FIRST_THIRD_PARTY_APP, type Node, type NodeId } from "../domain/tree/node.ts";
import { isWithin, nodesOf } from "../domain/tree/walk.ts";
import { foldNodes, isLoggedNodeEvent, type NodeRow } from "./node-rows.ts";
import { globMatcher } from "./reading/glob.ts";
import { type Paging, pageOf, walkDown } from "./reading/paging.ts";
import { presentNodes } from "./reading/present-nodes.ts";
import type { Reading } from "./reading/reading.ts";
import type { List, NodeResource } from "./resources.ts";
import type { View } from "./runner/view.ts";

interface CatalogRow extends NodeRow {
  /** The parent again, unless the node is in the trash. */
  listedUnder?: NodeId;
  /** The parent again, unless the node is a post: a tree pane need not wade through messages. */
  branchOf?: NodeId;
  /** For a node in the trash, the position of its deletion. */
  trashed?: number;
  /** For a third party's node that stands in another service's node: its application id. */
  listedIn?: number;
}

/** Every node of every service, in its place. Paths and liveness are never stored, only derived. */
export const catalog: View = {
  name: "catalog",
  version: 2,
  collections: {
    nodes: {
      key: "number",
      indexes: [["listedUnder", "order"], ["branchOf", "order"], ["trashed"], ["listedIn", "key"]],
    },
  },

  project: (rows, events) =>
    foldNodes(rows.collection<CatalogRow>("nodes"), events.filter(isLoggedNodeEvent), (row, { position }) => {
      row.listedUnder = row.status === "live" ? (row.parent ?? undefined) : undefined;
      row.branchOf = isInConversation(row) ? undefined : (row.parent ?? undefined);
      // A deleted thread is one entry in the trash.
      row.trashed =
        row.status === "deleted" && (row.deletedWith ?? row.id) === row.id
          ? (row.trashed ?? position)
          : undefined;
      const appId = appIdOf(row.id);
      row.listedIn =
        appId >= FIRST_THIRD_PARTY_APP && appId !== appIdOf(row.parent ?? "") ? appId : undefined;
      return isInConversation(row) ? outlineOf(row) : row;
    }),
};

/** Posts are so many that a row has only what places one. The folds of a node's place ask for no more. */
function outlineOf({
  key,
  id,
  parent,
  order,
  status,
  naming,
  listedUnder,
  trashed,
  listedIn,
  deletedWith,
}: CatalogRow): CatalogRow {
  return {
    key,
    id,
    parent,
    order,
    status,
    naming,
    listedUnder,
    trashed,
    listedIn,
    deletedWith,
  } as CatalogRow;
}

/** The nodes that rows of the catalog stand for. A post comes from the state, and is left out if it has left its row's place. */
export function nodesOfRows({ site }: Reading, rows: readonly NodeRow[]): Node[] {
  return rows.flatMap((row) => {
    const node = isInConversation(row) ? site.nodes.get(row.id) : row;
    return node?.parent === row.parent ? node : [];
  });
}

export function maySeeRow(reading: Reading, { id }: Pick<Node, "id">): boolean {
  const node = reading.site.nodes.get(id);
  return node !== undefined && maySee(reading, node);
}

/** In the order asked for, with `null` for each that is missing or hidden. */
export async function nodesById(reading: Reading, ids: readonly NodeId[]): Promise<(NodeResource | null)[]> {
  const visible = nodesOf(reading.site, ids).filter((node) => maySee(reading, node));
  const keys = visible.filter((node) => !isInConversation(node)).map(({ id }) => entryOf(id));
  const rows =
    keys.length > 0 ? await reading.view("catalog", (stored) => stored.get<CatalogRow>("nodes", keys)) : [];
  const found = [...rows, ...visible.filter(isInConversation)];
  const nodes = await presentNodes(
    reading,
    keys.length > 0 ? found.filter((node) => maySeeRow(reading, node)) : found,
  );
  const byId = new Map(nodes.map((node) => [node.id, node]));
  return ids.map((id) => byId.get(id) ?? null);
}

/** Another view's page of node ids, as a page of nodes. */
export async function asNodes(reading: Reading, page: List<Pick<Node, "id">>): Promise<List<NodeResource>> {
  const nodes = await nodesById(
    reading,
    page.items.map(({ id }) => id),
  );
  return { items: nodes.filter((node) => node !== null), next: page.next };
}

export interface ChildFilter {
  readonly kind?: string;
  /** A glob, without regard to case. */
  readonly name?: string;
  /** Leave posts out. */
  readonly branches?: boolean;
}

/** The children that pass a filter. A message is matched by its subject. */
export async function filterChildren<N extends Node>(
  reading: Reading,
  nodes: readonly N[],
  { kind, name, branches }: ChildFilter,
): Promise<N[]> {
  const ofKind = nodes.filter(
    (node) => (!kind || node.kind === kind) && !(branches && isInConversation(node)),
  );
  if (!name) return ofKind;
  const shown = await presentNodes(reading, ofKind);
  const matches = globMatcher(name);
  return ofKind.filter((_, index) => matches(shown[index]?.name ?? ""));
}

export async function listChildren(
  reading: Reading,
  parent: Pick<Node, "id">,
  paging: Paging,
  filter: ChildFilter = {},
): Promise<List<NodeResource>> {
  const where = { [filter.branches ? "branchOf" : "listedUnder"]: parent.id };
  const { items, next } = await reading.view("catalog", (rows) =>
    pageOf<CatalogRow>(rows, "nodes", { where, sort: "order", sortType: "string" }, paging, (found) => {
      const visible = found.filter((row) => row.status === "live" && maySeeRow(reading, row));
      return filterChildren(reading, nodesOfRows(reading, visible), filter) as Promise<CatalogRow[]>;
    }),
  );
  return { items: await presentNodes(reading, items), next };
}

/** Every node under `top` that the caller may see, parents first and in their order, page by page. */
export function descendants(
  reading: Reading,
  top: Node,
  depth = Number.POSITIVE_INFINITY,
): AsyncGenerator<NodeResource> {
  return walkDown(top.id, depth, (id, paging) => listChildren(reading, { id }, paging));
}

/** The latest deletion first. A node's path is where it stood. */
export async function listTrash(reading: Reading, paging: Paging, under?: Node): Promise<List<NodeResource>> {
  const isShown = ({ id }: CatalogRow): boolean => {
    const node = reading.site.nodes.get(id);
    return (
      node !== undefined && maySeeInTrash(reading, node) && (!under || isWithin(reading.site, node, under.id))
    );
  };
  const query = { sort: "trashed", sortType: "number", descending: true } as const;
  const { items, next } = await reading.view("catalog", (rows) =>
    pageOf<CatalogRow>(rows, "nodes", query, paging, (found) => found.filter(isShown)),
  );
  return { items: await presentNodes(reading, nodesOfRows(reading, items)), next };
}

export async function listService(
  reading: Reading,
  appId: number,
  paging: Paging,
): Promise<List<NodeResource>> {
  const { items, next } = await reading.view("catalog", (rows) =>
    pageOf<CatalogRow>(rows, "nodes", { where: { listedIn: appId }, sortType: "number" }, paging, (found) =>
      found.filter((row) => maySeeRow(reading, row)),
    ),
  );
  return { items: await presentNodes(reading, nodesOfRows(reading, items)), next };
}
