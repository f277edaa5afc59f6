import { Type } from "typebox";
import { activityOf } from "../../../projections/history/activity.ts";
import { auditTrail, listAudit } from "../../../projections/history/audit.ts";
import {
  type AuditQuestion,
  auditFilterOf,
  nodeWithHistory,
} from "../../../projections/history/audit-filter.ts";
import { compareSubtree } from "../../../projections/history/compare.ts";
import type { AuditFilter } from "../../../projections/history/find-events.ts";
import { firstPage, keyAt } from "../../../projections/reading/paging.ts";
import { personOf, type Reading } from "../../../projections/reading/reading.ts";
import { ActivityResource, AuditEntry, ComparisonResource, listOf } from "../../../projections/resources.ts";
import type { Desk } from "../../desk.ts";
import { checkEventType } from "../../feed/subscription.ts";
import { AS_EXPORT } from "../../http/download-headers.ts";
import { MomentText, momentOf } from "../../http/moments.ts";
import { paged, pagingOf, route } from "../../http/route.ts";
import { sendExport } from "../../http/send-content.ts";
import { DenialResource } from "../../resources.ts";
import { AUDIT_FORMATS } from "./audit-export.ts";

const filters = {
  node: Type.Optional(Type.String({ description: "A node's id or path." })),
  under: Type.Optional(Type.String({ description: "What was at or under this node at the time." })),
  actor: Type.Optional(Type.String({ description: "An account's id or login." })),
  type: Type.Optional(Type.String({ description: "One type of event." })),
  job: Type.Optional(Type.String({ pattern: "^[a-z0-9]+$" })),
  key: Type.Optional(Type.String({ pattern: "^[a-z0-9]+$", description: "The id of the API key used." })),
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
      return listAudit(
        reading,
        await filterOf(desk, reading, query),
        pagingOf(call),
        desk.editors.descriptorOf,
      );
    },
  }),

  route({
    method: "get",
    path: "/audit/activity",
    summary: "How many changes there were over time, for a chart.",
    access: "member",
    query: {
      ...filters,
      periods: Type.Optional(
        Type.Integer({ minimum: 2, maximum: 400, description: "At most; 60 by default." }),
      ),
    },
    result: ActivityResource,
    handle: async ({ desk, reading, query }) =>
      activityOf(reading, await filterOf(desk, reading, query), query.periods ?? 60),
  }),

  route({
    method: "get",
    path: "/audit/export",
    summary: "All the changes that pass the filters, each in full, as CSV or JSON Lines.",
    access: "member",
    query: { ...filters, format: Type.Enum(["csv", "jsonl"]) },
    result: { mediaTypes: Object.values(AUDIT_FORMATS).map(({ mediaType }) => mediaType) },
    ...AS_EXPORT,
    async handle({ desk, reading, query, response }) {
      const { mediaType, write } = AUDIT_FORMATS[query.format];
      const entries = auditTrail(reading, await filterOf(desk, reading, query), desk.editors.descriptorOf);
      await sendExport(response, { fileName: `audit.${query.format}`, mediaType, chunks: write(entries) });
    },
  }),

  route({
    method: "get",
    path: "/audit/denials",
    summary: "Refused attempts and failed sign-ins, newest first. Only the latest are kept.",
    access: "administrator",
    query: paged,
    result: listOf(DenialResource),
    async handle(call) {
      const { limit, cursor } = pagingOf(call);
      const before = keyAt(cursor, "string");
      const older = (await call.denials.all()).filter(({ id }) => before === undefined || id < before);
      const { items, next } = firstPage(older, limit, ({ id }) => id);
      const site = call.reading.site;
      return {
        items: items.map(({ account, ...rest }) => ({
          ...rest,
          actor: account ? personOf(site, account) : null,
        })),
        next,
      };
    },
  }),

  route({
    method: "get",
    path: "/nodes/{id}/compare",
    summary: "What was added, removed and changed at or under a node between two points.",
    access: "member",
    query: { ...paged, from: Type.String({ description: "A position or an ISO time." }), to: MomentText },
    result: listOf(ComparisonResource),
    async handle(call) {
      const { desk, caller, query } = call;
      const from = await momentOf(desk, "from", query.from);
      const to = query.to === undefined ? desk.replica.head.position : await momentOf(desk, "to", query.to);
      const reading = desk.reading(caller);
      return compareSubtree(
        reading,
        nodeWithHistory(reading, call.param("id")),
        { from, to },
        pagingOf(call),
      );
    },
  }),
];

function filterOf(desk: Desk, reading: Reading, question: AuditQuestion): Promise<AuditFilter> {
  if (question.type !== undefined) checkEventType(desk, question.type);
  return auditFilterOf(reading, question);
}
