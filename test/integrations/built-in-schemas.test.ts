import { expect, test } from "vitest";
import { isMedia } from "../../api/http/route.ts";
import { ROUTES } from "../../api/routes/index.ts";
import { assemble } from "../../cli/wiring/open-desk.ts";
import { schemaFault } from "../../commands/validation.ts";
import { StoredNode } from "../../formats/json/stored-tree.ts";

test("a schema that compiles but breaks the meta-schema is a fault", () => {
  expect(schemaFault({ type: "string", minLength: -1 })).toContain("minLength must be >= 0");
});

test("the built-in commands, properties, routes and export format have valid schemas", () => {
  const { editors, rules } = assemble({});
  const pages = editors.all.flatMap(({ kinds }) => kinds.flatMap((kind) => kind.pages));
  const schemas = [
    ...[...rules.commands.values()].map(({ schema }) => schema),
    ...pages.flatMap(({ properties }) => Object.values(properties).map(({ schema }) => schema)),
    ...ROUTES.flatMap(({ query = {} }) => Object.values(query)),
    ...ROUTES.flatMap(({ body }) => (body && !isMedia(body) ? [body] : [])),
    StoredNode,
  ];

  expect(schemas.length).toBeGreaterThan(100);
  expect(schemas.flatMap((schema) => schemaFault(schema) ?? [])).toEqual([]);
});
