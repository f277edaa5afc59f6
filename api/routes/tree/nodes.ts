import { Type } from "typebox";
import { invalid, notFound, type Refusal } from "../../../domain/refusal.ts";
import { byId, locate } from "../../../domain/tree/locate.ts";
import { goWordHolder } from "../../../domain/tree/walk.ts";
import { listChildren, listTrash, nodesById } from "../../../projections/catalog.ts";
import { inThePast } from "../../../projections/history/past-nodes.ts";
import { locateBySubject } from "../../../projections/reading/by-subject.ts";
import { openNode, visibleNode } from "../../../projections/reading/reading.ts";
import { listOf, NodeResource, nullable } from "../../../projections/resources.ts";
import { seekChildren } from "../../../projections/seek-children.ts";
import { MomentText, momentOf } from "../../http/moments.ts";
import { type Call, paged, pagingOf, route } from "../../http/route.ts";

const Under = Type.Optional(Type.String({ description: "A node's id or path." }));

export const nodeRoutes = [
  route({
    method: "get",
    path: "/nodes/{id}/children",
    summary: "A node's children in their order. A link lists its target's.",
    access: "guest",
    query: {
      ...paged,
      kind: Type.Optional(Type.String()),
      name: Type.Optional(Type.String({ maxLength: 255, description: "A glob with * and ?." })),
      branches: Type.Optional(Type.Boolean({ description: "Leave messages out." })),
      offset: Type.Optional(Type.Integer({ minimum: 0, description: "In place of a cursor. Adds `total`." })),
      at: MomentText,
    },
    result: Type.Object({ ...listOf(NodeResource).properties, total: Type.Optional(Type.Integer()) }),
    async handle(call) {
      const { desk, reading, param, query } = call;
      const paging = pagingOf(call);
      if (query.offset !== undefined && (query.cursor ?? query.at) !== undefined) {
        return invalid("offset", '"offset" goes with neither "cursor" nor "at".');
      }
      if (query.at !== undefined) {
        const moment = await momentOf(desk, "at", query.at);
        return inThePast(desk.reading(call.caller), moment, async (past) =>
          past.listChildren(await past.needOpened(param("id")), paging, query),
        );
      }
      const parent = openNode(reading, param("id"));
      if (query.offset === undefined) return listChildren(reading, parent, paging, query);
      const { total, cursor } = await seekChildren(reading, parent, query.offset, query);
      return { ...(await listChildren(reading, parent, { ...paging, cursor }, query)), total };
    },
  }),

  route({
    method: "get",
    path: "/nodes/{id}",
    summary: "A node. `root` stands for the root's id.",
    access: "guest",
    query: { at: MomentText },
    result: NodeResource,
    handle: (call) => oneNode(call, call.param("id"), call.query.at),
  }),

  route({
    method: "get",
    path: "/nodes",
    summary: "The node at a path, or several by id, with null for each that is missing or hidden.",
    access: "guest",
    query: {
      path: Type.Optional(Type.String()),
      ids: Type.Optional(Type.String({ description: "Separated by commas." })),
      at: MomentText,
    },
    result: Type.Union([NodeResource, Type.Object({ items: Type.Array(nullable(NodeResource)) })]),
    async handle(call) {
      const { path, ids, at } = call.query;
      if (path !== undefined && ids === undefined) {
        return path.startsWith("/") ? oneNode(call, path, at) : invalid("path", 'A "path" starts with /.');
      }
      if (ids === undefined || path !== undefined) return invalid("path", 'Give either "path" or "ids".');
      const names = ids === "" ? [] : ids.split(",");
      pagingOf({ desk: call.desk, query: { limit: names.length } });
      return { items: await someNodes(call, names, at) };
    },
  }),

  route({
    method: "get",
    path: "/go/{word}",
    summary: "The node that has a go word.",
    access: "guest",
    result: NodeResource,
    handle: (call) => oneNode(call, goWordHolder(call.reading.site, call.param("word"))?.id ?? ""),
  }),

  route({
    method: "get",
    path: "/trash",
    summary: "What was deleted where the caller is a sysop, latest first.",
    access: "guest",
    query: { ...paged, under: Under },
    result: listOf(NodeResource),
    handle(call) {
      const { under } = call.query;
      return listTrash(call.reading, pagingOf(call), under ? visibleNode(call.reading, under) : undefined);
    },
  }),
];

async function oneNode(
  { desk, caller, reading }: Call,
  name: string,
  at?: string,
): Promise<NodeResource | Refusal> {
  if (at !== undefined) {
    const moment = await momentOf(desk, "at", at);
    const [node] = await inThePast(desk.reading(caller), moment, async (past) =>
      past.present([await past.need(name)]),
    );
    return node ?? notFound("node");
  }
  const found =
    locate(reading, name) ?? (name.startsWith("/") ? await locateBySubject(reading, name) : undefined);
  return (found && (await nodesById(reading, [found.id]))[0]) ?? notFound("node");
}

async function someNodes(
  { desk, caller, reading }: Call,
  ids: string[],
  at?: string,
): Promise<(NodeResource | null)[]> {
  if (at === undefined) {
    return nodesById(
      reading,
      ids.map((id) => byId(reading.site, id)?.id ?? ""),
    );
  }
  const moment = await momentOf(desk, "at", at);
  return inThePast(desk.reading(caller), moment, async (past) => {
    const nodes = await Promise.all(ids.map((id) => past.find(id)));
    const shown = await past.present(nodes.filter((node) => node !== undefined));
    return nodes.map((node) => (node ? (shown.shift() ?? null) : null));
  });
}
