import { type TProperties, Type } from "typebox";
import type { Route } from "../http/route.ts";

const ON_EVERY_ROUTE = {
  "Sysop-Position": Type.Integer({
    minimum: 0,
    description: "A position that the caller has seen. The answer waits until this process has reached it.",
  }),
};

export function parametersOf({ path, query = {}, headers }: Route): object[] {
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => ({
    name,
    in: "path",
    required: true,
    schema: { type: "string", minLength: 1 },
  }));
  const inQuery = Object.entries(query).map(([name, schema]) => ({
    name,
    in: "query",
    required: !Type.IsOptional(schema),
    schema,
  }));
  return [...inPath, ...inQuery, ...inHeaders({ ...headers, ...ON_EVERY_ROUTE })];
}

export function inHeaders(headers: TProperties, { required = false } = {}): object[] {
  return Object.entries(headers).map(([name, schema]) => ({
    name,
    in: "header",
    required,
    ...described(schema),
  }));
}

export function answerHeadersOf({ answerHeaders }: Route): object | undefined {
  const headers =
    answerHeaders && Object.entries(answerHeaders).map(([name, schema]) => [name, described(schema)]);
  return headers && Object.fromEntries(headers);
}

function described({ description, ...schema }: { readonly description?: string }): object {
  return { description, schema };
}
