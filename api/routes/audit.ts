import { Type } from "typebox";
import { listAudit } from "../../projections/history/audit.ts";
import { auditFilterOf } from "../../projections/history/audit-filter.ts";
import { AuditEntry, listOf } from "../../projections/resources.ts";
import { MomentText } from "../http/moments.ts";
import { paged, pagingOf, route } from "../http/route.ts";

const filters = {
  node: Type.Optional(Type.String({ description: "A node's id or path." })),
  under: Type.Optional(Type.String({ description: "What was at or under this node at the time." })),
  actor: Type.Optional(Type.String({ description: "An account's id or login." })),
  type: Type.Optional(Type.String({ pattern: "^[A-Za-z][A-Za-z0-9]*$", description: "An event's type." })),
  job: Type.Optional(Type.String({ pattern: "^[a-z0-9]+$" })),
  from: MomentText,
  to: MomentText,
  posts: Type.Optional(Type.Boolean({ description: "Include members' posts and chat." })),
};

export const auditRoutes = [
  route({
    method: "get",
    path: "/audit",
    summary: "Changes in plain words, newest first, wherever the caller is a sysop.",
    access: "member",
    query: { ...paged, ...filters },
    result: listOf(AuditEntry),
    async handle(call) {
      const { desk, reading, query } = call;
      return listAudit(reading, await auditFilterOf(reading, query), pagingOf(call), desk.editors.sentence);
    },
  }),
];
