import { type Static, Type } from "typebox";
import { excerpt } from "../../../domain/refusal.ts";
import { pathOf } from "../../../domain/tree/locate.ts";
import { nullable } from "../../../projections/resources.ts";
import { type ContentProperty, plainValue } from "../model/properties.ts";
import { effectiveType } from "../model/type-registry.ts";
import { queriedProperty } from "./operands.ts";
import type { Column } from "./parser/syntax.ts";
import type { Scope, Tuple } from "./scope.ts";

const Cell = Type.Unsafe<string | number | boolean | null>({ type: ["string", "number", "boolean", "null"] });

export const QueryRow = Type.Object(
  {
    id: Type.String({ description: "The node of the first selector that has one in this row." }),
    path: nullable(Type.String({ description: "That node's path." })),
    paths: Type.Record(Type.String(), nullable(Type.String()), { description: "By selector." }),
    values: Type.Record(Type.String(), Cell, { description: "By column." }),
  },
  { title: "QueryRow" },
);
export type QueryRow = Static<typeof QueryRow>;

export const QueryResult = Type.Object(
  {
    columns: Type.Array(Type.String()),
    selectors: Type.Array(Type.String()),
    rows: Type.Array(QueryRow),
    more: Type.Boolean({ description: "Whether a higher offset gives more rows." }),
  },
  { title: "QueryResult" },
);
export type QueryResult = Static<typeof QueryResult>;

/** A column's name, to the selector and the property that fill it. */
export type Columns = ReadonlyMap<string, { readonly index: number; readonly property: string }>;

export function columnsOf(scope: Scope): Columns {
  const { columns } = scope.statement;
  const asked: readonly Column[] =
    columns === "all" ? scope.selectors.map(({ name }) => ({ selector: name, at: name.at })) : columns;
  const found = new Map<string, { index: number; property: string }>();
  for (const column of asked) {
    const index = scope.indexOf(column);
    for (const property of column.property === undefined ? definedOn(scope, index) : [column.property]) {
      const name = column.alias ?? (column.selector ? `${column.selector.text}.${property}` : property);
      const { index: other = index, property: otherProperty = property } = found.get(name) ?? {};
      if (other !== index || otherProperty !== property) {
        throw scope.fault(column.at, `two columns are called ${excerpt(name)}; rename one with AS`);
      }
      found.set(name, { index, property });
    }
  }
  return found;
}

/** As in JCR, `*` stands for the single-valued properties that the selector's type defines. */
function definedOn({ reading, selectors }: Scope, index: number): string[] {
  const { definitions } = effectiveType(reading.site, [selectors[index]?.type.text ?? ""]);
  return [...definitions.values()].filter(({ multiple }) => !multiple).map(({ name }) => name);
}

export function presentRow({ reading, selectors }: Scope, columns: Columns, tuple: Tuple): QueryRow {
  const paths = tuple.map((node) => (node ? pathOf(reading, node) : null));
  const first = tuple.findIndex((node) => node !== undefined);
  const cells = Array.from(columns, ([name, { index, property }]) => [
    name,
    cellOf(queriedProperty(reading, tuple[index], property)),
  ]);
  return {
    id: tuple[first]?.id ?? "",
    path: paths[first] ?? null,
    paths: Object.fromEntries(selectors.map(({ name }, index) => [name.text, paths[index] ?? null])),
    values: Object.fromEntries(cells),
  };
}

function cellOf(property: ContentProperty | undefined): QueryRow["values"][string] {
  if (!property) return null;
  return property.multiple ? property.values.join(" ") : plainValue(property.type, property.values[0] ?? "");
}
