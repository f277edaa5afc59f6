import { Type } from "typebox";
import { own } from "../../../domain/json.ts";
import { notFound } from "../../../domain/refusal.ts";
import { describeEditor, describeKind } from "../../../editors/description/describe.ts";
import { EditorDescription, EditorStatus, KindDescription } from "../../../editors/description/resources.ts";
import { listService } from "../../../projections/catalog.ts";
import { openNode, visibleNode } from "../../../projections/reading/reading.ts";
import { listOf, NodeResource } from "../../../projections/resources.ts";
import { paged, pagingOf, route } from "../../http/route.ts";

export const editorRoutes = [
  route({
    method: "get",
    path: "/nodes/{id}/editor",
    summary: "The caller's New menu, actions and property pages for a node.",
    access: "guest",
    result: EditorDescription,
    handle: ({ desk, reading, param }) =>
      describeEditor(desk.editors, reading, visibleNode(reading, param("id"))),
  }),

  route({
    method: "get",
    path: "/nodes/{id}/queries/{name}",
    summary: "One of the queries that the node's editor brings.",
    access: "guest",
    result: Type.Object({ result: Type.Unknown() }),
    async handle({ desk, reading, param }) {
      const node = openNode(reading, param("id"));
      const query = own(desk.editors.editorOf(node)?.queries, param("name"));
      return query ? { result: (await query(reading, structuredClone(node))) ?? null } : notFound("query");
    },
  }),

  route({
    method: "get",
    path: "/kinds",
    summary: "Every kind of node, with its label, icon and view.",
    access: "none",
    result: Type.Object({ items: Type.Array(KindDescription) }),
    handle: ({ desk }) => ({
      items: desk.editors.all.flatMap((editor) => editor.kinds.map((kind) => describeKind(editor, kind))),
    }),
  }),

  route({
    method: "get",
    path: "/editors",
    summary: "The editors and their state, with those that failed to load and those whose nodes lack them.",
    access: "administrator",
    result: Type.Object({ items: Type.Array(EditorStatus) }),
    handle: ({ desk }) => ({ items: desk.editors.status(desk.replica.site) }),
  }),

  route({
    method: "get",
    path: "/editors/{appId}/nodes",
    summary: "A third-party service's flat list, or the tops of its trees, wherever in the catalog they are.",
    access: "guest",
    query: paged,
    result: listOf(NodeResource),
    handle(call) {
      const appId = call.param("appId");
      return /^\d{1,10}$/.test(appId)
        ? listService(call.reading, Number(appId), pagingOf(call))
        : notFound("editor");
    },
  }),

  route({
    method: "get",
    path: "/editors/{appId}/view/{file}",
    summary: "A third-party editor's browser view. Its address holds its hash, so it may be cached for good.",
    access: "none",
    result: { mediaTypes: ["text/javascript"] },
    handle({ desk, param, response }) {
      const view = desk.editors.thirdParties.find(({ appId }) => String(appId) === param("appId"))?.view;
      if (!view || `${view.hash}.js` !== param("file")) return notFound("view");
      response.set({
        "Cache-Control": "public, max-age=31536000, immutable",
        "X-Content-Type-Options": "nosniff",
      });
      return void response.type("text/javascript").send(view.script);
    },
  }),
];
