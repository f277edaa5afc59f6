import { utf8Length } from "../../../domain/limits.ts";
import type { AccessContext } from "../../../domain/rights/access.ts";
import { pathOf } from "../../../domain/tree/locate.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { type Scalar, scalarOf } from "../model/compare.ts";
import { type ContentProperty, propertyOf, single } from "../model/properties.ts";
import type { Operand } from "./parser/syntax.ts";
import type { Scope, Tuple } from "./scope.ts";

/** What every node can be asked for as if it were a property, unless it has a real one of that name. */
const DERIVED = new Map<string, (asker: AccessContext, node: Node) => ContentProperty | undefined>([
  ["jcr:name", (_, node) => single("Name", node.name)],
  ["jcr:score", () => single("Double", "1")],
  [
    "jcr:path",
    (asker, node) => {
      const path = pathOf(asker, node);
      return path === null ? undefined : single("Path", path);
    },
  ],
]);

export function isDerived(property: string): boolean {
  return DERIVED.has(property);
}

export function queriedProperty(
  asker: AccessContext,
  node: Node | undefined,
  name: string,
): ContentProperty | undefined {
  return node && (propertyOf(node.properties, name) ?? DERIVED.get(name)?.(asker, node));
}

/** An operand's values in a row: none for a missing property, several for a multiple one. */
export function compileOperand(scope: Scope, operand: Operand): (tuple: Tuple) => Scalar[] {
  switch (operand.kind) {
    case "property": {
      const index = scope.indexOf(operand);
      return (tuple) => {
        const property = queriedProperty(scope.reading, tuple[index], operand.property);
        return property?.values.map((text) => scalarOf(property.type, text)) ?? [];
      };
    }
    case "name":
    case "localname":
    case "score": {
      const index = scope.indexOf(operand);
      return (tuple) => {
        const name = tuple[index]?.name;
        if (name === undefined) return [];
        if (operand.kind === "score") return [scalarOf("Double", "1")];
        return [scalarOf("String", operand.kind === "name" ? name : name.slice(name.indexOf(":") + 1))];
      };
    }
    case "length": {
      const values = compileOperand(scope, operand.of);
      const lengthOf = ({ type, text }: Scalar): string =>
        type === "Binary" ? text : String(utf8Length(text));
      return (tuple) => values(tuple).map((value) => scalarOf("Long", lengthOf(value)));
    }
    case "lower":
    case "upper": {
      const values = compileOperand(scope, operand.of);
      const inCase = (text: string): string =>
        operand.kind === "lower" ? text.toLowerCase() : text.toUpperCase();
      return (tuple) =>
        values(tuple).flatMap(({ type, text }) =>
          type === "Binary" ? [] : scalarOf("String", inCase(text)),
        );
    }
  }
}
