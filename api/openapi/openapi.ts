import { STATUS_CODES } from "node:http";
import { createRequire } from "node:module";
import type { TSchema } from "typebox";
import type { Rules } from "../../commands/decision.ts";
import { sameJson } from "../../domain/json.ts";
import type { Editors } from "../../editors/loader/editors.ts";
import { EventResource } from "../../projections/resources.ts";
import { isMedia, type Media, type Route } from "../http/route.ts";
import { Problem } from "../resources.ts";
import { eventStreamOf, webhookOperation } from "./deliveries.ts";
import { eventSchemas } from "./event-schemas.ts";
import { answerHeadersOf, parametersOf } from "./parameters.ts";

/** Made from the very schemas that requests are checked against, those of loaded editors included. */
export function describeApi(
  routes: readonly Route[],
  { rules, editors }: { rules: Rules; editors: Editors },
): object {
  const schemas: Record<string, unknown> = {};

  /** Each schema that has a title becomes a component of that name. */
  function shared(value: unknown): unknown {
    if (Array.isArray(value)) return value.map(shared);
    if (typeof value !== "object" || value === null) return value;
    const schema = Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, shared(inner)]));
    const { title } = schema;
    if (title === "Command") return { $ref: "#/components/schemas/Command" };
    if (typeof title !== "string" || schema.type !== "object" || !/^\w+$/.test(title)) return schema;
    if (title in schemas && !sameJson(schemas[title], schema)) return schema;
    schemas[title] = schema;
    return { $ref: `#/components/schemas/${title}` };
  }

  const content = (shape: TSchema | Media, type = "application/json"): object =>
    isMedia(shape)
      ? Object.fromEntries(shape.mediaTypes.map((media) => [media, {}]))
      : { [type]: { schema: shared(shape) } };
  const refusal = { description: "A refusal.", content: content(Problem, "application/problem+json") };

  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const headers = answerHeadersOf(route);
    const stream = route.stream && { "text/event-stream": eventStreamOf(shared(route.stream)) };
    const success = { description: route.summary, headers, content: { ...content(route.result), ...stream } };
    const others = Object.entries(route.also ?? {}).map(([status, shape]) => {
      const body = content(shape);
      const description = STATUS_CODES[status];
      return [status, { description, headers, content: Object.keys(body).length > 0 ? body : undefined }];
    });
    const responses = [[route.status ?? 200, success], ...others];
    paths[route.path] = {
      ...paths[route.path],
      [route.method]: {
        operationId:
          route.method + route.path.replace(/\W+(\w?)/g, (_, first: string) => first.toUpperCase()),
        summary: route.summary,
        description: route.access === "administrator" ? "For administrators." : undefined,
        security: securityOf(route),
        parameters: parametersOf(route),
        requestBody: route.body && { required: true, content: content(route.body) },
        responses: { ...Object.fromEntries(responses), "4XX": refusal, "5XX": refusal },
      },
    };
  }

  const commands = Array.from(rules.commands.values(), ({ schema }) => shared(schema));
  schemas.Command = { oneOf: commands, discriminator: { propertyName: "type" } };
  for (const [type, schema] of Object.entries(eventSchemas(editors))) schemas[`${type}Data`] = schema;
  const { version } = createRequire(import.meta.url)("sysop-desk/package.json");
  return {
    openapi: "3.1.0",
    info: { title: "Sysop Desk", version, license: { name: "MIT", identifier: "MIT" } },
    servers: [{ url: "/api/v1" }],
    paths,
    webhooks: { event: { post: webhookOperation(shared(EventResource)) } },
    components: { schemas, securitySchemes: { bearer: { type: "http", scheme: "bearer" } } },
  };
}

function securityOf({ access }: Route): object[] {
  if (access === "none") return [];
  return access === "member" || access === "administrator" ? [{ bearer: [] }] : [{ bearer: [] }, {}];
}
