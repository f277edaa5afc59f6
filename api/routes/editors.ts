import { Type } from "typebox";
import { own } from "../../domain/json.ts";
import { notFound } from "../../domain/refusal.ts";
import { describeEditor, describeKind } from "../../editors/description/describe.ts";
import { EditorDescription, KindDescription } from "../../editors/description/resources.ts";
import { openNode, visibleNode } from "../../projections/reading/reading.ts";
import { route } from "../http/route.ts";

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
      return query ? { result: await query(reading, structuredClone(node)) } : notFound("query");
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
];
