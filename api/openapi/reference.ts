import type { Rules } from "../../commands/decision.ts";
import type { Editors } from "../../editors/loader/editors.ts";
import type { Route } from "../http/route.ts";
import { eventSchemas } from "./event-schemas.ts";

interface Schema {
  readonly description?: string;
  readonly type?: string | readonly string[];
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly required?: readonly string[];
}

const WHO = {
  none: "anyone",
  public: "anyone",
  guest: "anyone",
  member: "signed in",
  administrator: "administrator",
};

/** docs/reference.md: every route, command and event, from their schemas. */
export function writeReference(
  routes: readonly Route[],
  { rules, editors }: { rules: Rules; editors: Editors },
): string {
  const routeRows = routes.map(({ method, path, query = {}, access, summary }) => [
    `\`${method.toUpperCase()} ${path}\``,
    Object.keys(query).map(code).join(", "),
    WHO[access],
    summary,
  ]);
  return [
    "# Reference",
    "Generated from the schemas by `npm run reference`. A running site describes itself, with its own editors, at `/api/v1/openapi.json`.",
    "## Routes",
    "All are under `/api/v1`. What a caller is shown always depends on their rights.",
    table(["Route", "Query", "Who", "What"], routeRows),
    "## Commands",
    "`?` marks an optional field. Any command may also have a `ref`, by which later ones in the change name what it made.",
    ...Array.from(rules.commands, ([type, { schema }]) => section(type, schema as Schema, ["type", "ref"])),
    "## Events",
    "These are the fields of `data`. Old values (`from`) are left out below `sysop`. An editor's own events also have `node`, and may have `content`.",
    ...Object.entries(eventSchemas(editors)).map(([type, schema]) => section(type, schema, [])),
  ]
    .join("\n\n")
    .concat("\n");
}

function section(
  name: string,
  { description, properties = {}, required = [] }: Schema,
  omit: readonly string[],
): string {
  const fields = Object.entries(properties).filter(([field]) => !omit.includes(field));
  const rows = fields.map(([field, schema]) => [
    code(field) + (required.includes(field) ? "" : "?"),
    typeOf(schema),
    schema.description ?? "",
  ]);
  return [`### ${name}`, description, rows.length > 0 && table(["Field", "Type", "Meaning"], rows)]
    .filter(Boolean)
    .join("\n\n");
}

function typeOf(schema: Schema): string {
  if (schema.enum) return schema.enum.map((value) => code(String(value))).join(", ");
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(" or ");
  if (schema.items) {
    const types = [schema.type ?? "array"].flat();
    const list = `list of ${typeOf(schema.items)}`;
    return types.map((type) => (type === "array" ? list : type)).join(" or ");
  }
  if (schema.properties) return code(`{ ${Object.keys(schema.properties).join(", ")} }`);
  return [schema.type ?? "any"].flat().join(" or ");
}

function code(text: string): string {
  return `\`${text}\``;
}

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replace(/[|<]/g, "\\$&")).join(" | ")} |`;
  return [heads, heads.map(() => "---"), ...rows].map(line).join("\n");
}
