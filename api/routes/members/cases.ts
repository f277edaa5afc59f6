import { Type } from "typebox";
import { CASE_STATES } from "../../../domain/moderation/case.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { listOf } from "../../../projections/resources.ts";
import { paged, pagingOf, route } from "../../http/route.ts";
import { moderationCounts } from "../../moderation/counts.ts";
import { ownCases, presentOwnCase } from "../../moderation/own-cases.ts";
import { listCases, presentCaseInFull } from "../../moderation/queue.ts";
import { CaseResource, ModerationCounts, OwnCaseResource } from "../../moderation/resources.ts";

export const caseRoutes = [
  route({
    method: "get",
    path: "/cases",
    summary:
      "The cases that wait for the caller as a host, oldest first. With a filter, ended ones too, newest first.",
    access: "member",
    query: {
      ...paged,
      state: Type.Optional(Type.Enum([...CASE_STATES, "all"])),
      by: Type.Optional(Type.String({ description: "The login or id of a host who decided." })),
    },
    result: listOf(CaseResource),
    handle: (call) => listCases(call.desk, call.reading, pagingOf(call), call.query),
  }),
  route({
    method: "get",
    path: "/cases/{id}",
    summary: "A case, with what was said before the thing and the member's record in the area.",
    access: "member",
    result: CaseResource,
    handle: ({ desk, reading, param }) => presentCaseInFull(desk, reading, param("id")),
  }),
  route({
    method: "get",
    path: "/me/cases",
    summary: "What hosts have decided about the caller, and why.",
    access: "member",
    query: paged,
    result: listOf(OwnCaseResource),
    async handle(call) {
      const { desk, reading, caller } = call;
      const { items, next } = pageOfItems(
        ownCases(reading.site, caller.account),
        pagingOf(call),
        ({ id }) => -Number(id),
      );
      return { items: await Promise.all(items.map((one) => presentOwnCase(desk, reading, one))), next };
    },
  }),
  route({
    method: "get",
    path: "/moderation-counts",
    summary: "How many reports, actions, appeals and reversals there were, if the site publishes that.",
    access: "guest",
    result: ModerationCounts,
    handle: ({ reading }) => moderationCounts(reading),
  }),
];
