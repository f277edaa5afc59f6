import { Type } from "typebox";
import type { JsonObject } from "../../../domain/json.ts";
import { NodeType } from "../../../editors/content/model/node-type.ts";
import { STANDARD_TYPES } from "../../../editors/content/model/standard-types.ts";
import { definedTypes } from "../../../editors/content/model/type-registry.ts";
import { QueryResult } from "../../../editors/content/query/results.ts";
import { runQuery } from "../../../editors/content/query/run-query.ts";
import { paged, pagingOf, route } from "../../http/route.ts";

export const queryRoutes = [
  route({
    method: "post",
    path: "/query",
    summary: "Answers a JCR-SQL2 statement from the content nodes that the caller may open.",
    access: "guest",
    body: Type.Object(
      {
        statement: Type.String(),
        variables: Type.Optional(
          Type.Unsafe<JsonObject>({
            type: "object",
            description: "The value of each $name in the statement.",
          }),
        ),
        limit: paged.limit,
        offset: Type.Optional(Type.Integer({ minimum: 0 })),
      },
      { additionalProperties: false, title: "Query" },
    ),
    result: QueryResult,
    handle: ({ desk, reading, body }) =>
      runQuery(reading, desk.rules.limits, { ...body, limit: pagingOf({ desk, query: body }).limit }),
  }),

  route({
    method: "get",
    path: "/node-types",
    summary: "The types of content node: those that administrators defined, and the standard ones.",
    access: "member",
    result: Type.Object({ defined: Type.Array(NodeType), standard: Type.Array(NodeType) }),
    handle: ({ reading }) => ({
      defined: definedTypes(reading.site),
      standard: [...STANDARD_TYPES.values()],
    }),
  }),
];
