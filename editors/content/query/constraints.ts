import { locate, opened } from "../../../domain/tree/locate.ts";
import { type Node, ROOT } from "../../../domain/tree/node.ts";
import { isWithin } from "../../../domain/tree/walk.ts";
import { ANY_ONE, ANY_RUN, matchesPattern } from "../../../projections/reading/glob.ts";
import { comparandFor, compareScalars, type Scalar } from "../model/compare.ts";
import { propertiesOf, UUID } from "../model/properties.ts";
import type { ValueType } from "../model/values.ts";
import { fullTextMatcher } from "./full-text.ts";
import { compileOperand, queriedProperty } from "./operands.ts";
import type { Constraint, Literal, Operator } from "./parser/syntax.ts";
import type { Scope, Tuple } from "./scope.ts";

/** Matching takes the pattern's length times the text's, and cannot be stopped halfway. */
const LONGEST_PATTERN = 500;

type Test = (tuple: Tuple) => boolean;
type Of<Kind> = Constraint & { readonly kind: Kind };

const HOLDS: Readonly<Record<Operator, (order: number) => boolean>> = {
  "=": (order) => order === 0,
  "<>": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

/** A test on a property with several values holds if it holds for any of them. */
export function compileConstraint(scope: Scope, constraint: Constraint): Test {
  const test = compile(scope, constraint);
  return (tuple) => {
    scope.budget.checkTime();
    return test(tuple);
  };
}

function compile(scope: Scope, constraint: Constraint): Test {
  switch (constraint.kind) {
    case "and":
    case "or": {
      const parts = constraint.parts.map((part) => compileConstraint(scope, part));
      if (constraint.kind === "or") return (tuple) => parts.some((part) => part(tuple));
      return (tuple) => parts.every((part) => part(tuple));
    }
    case "not": {
      const inner = compile(scope, constraint.of);
      return (tuple) => !inner(tuple);
    }
    case "exists": {
      const index = scope.indexOf(constraint.of);
      return (tuple) => queriedProperty(scope.reading, tuple[index], constraint.of.property) !== undefined;
    }
    case "compare":
    case "like": {
      const values = compileOperand(scope, constraint.operand);
      const fits = constraint.kind === "like" ? like(scope, constraint.pattern) : comparison(constraint);
      return (tuple) => values(tuple).some((value) => value.type !== "Binary" && fits(value));
    }
    case "contains":
      return contains(scope, constraint);
    case "path":
      return pathTest(scope, constraint);
  }
}

/** The literal takes the type of each value that it meets. Where it cannot, there is no match. */
function comparison({ operator, to }: Of<"compare">): (value: Scalar) => boolean {
  const converted = new Map<ValueType, Scalar | undefined>();
  return (value) => {
    if (!converted.has(value.type)) converted.set(value.type, comparandFor(value.type, to.text));
    const other = converted.get(value.type);
    return other !== undefined && HOLDS[operator](compareScalars(value, other));
  };
}

function like(scope: Scope, literal: Literal): (value: Scalar) => boolean {
  const pattern = (shortText(scope, literal).match(/\\.|./gsu) ?? []).map((part) => {
    if (part === "%") return ANY_RUN;
    return part === "_" ? ANY_ONE : part.replace(/^\\(?=.)/su, "");
  });
  return ({ text }) => matchesPattern(pattern, text);
}

function contains(scope: Scope, constraint: Of<"contains">): Test {
  const { property, search } = constraint;
  const index = scope.indexOf(constraint);
  const matches = fullTextMatcher(shortText(scope, search));
  if (typeof matches === "string") throw scope.fault(search.at, matches);
  const textsOf = (node: Node): readonly string[] => {
    if (property !== undefined) {
      const held = queriedProperty(scope.reading, node, property);
      return held && held.type !== "Binary" ? held.values : [];
    }
    const texts = propertiesOf(node.properties).filter(
      ([name, { type }]) => type === "String" && name !== UUID,
    );
    return [node.name, ...texts.flatMap(([, { values }]) => values)];
  };
  return (tuple) => {
    const node = tuple[index];
    const texts = node ? textsOf(node) : [];
    return texts.length > 0 && matches(texts);
  };
}

function pathTest(scope: Scope, constraint: Of<"path">): Test {
  const index = scope.indexOf(constraint);
  const anchor = nodeAt(scope, constraint.path);
  return (tuple) => {
    const node = tuple[index];
    if (!node || !anchor) return false;
    if (constraint.relation === "same") return node.id === anchor.id;
    if (constraint.relation === "child") return node.parent === anchor.id;
    return node.id !== anchor.id && isWithin(scope.reading.site, node, anchor.id);
  };
}

/** A path that is hidden, like one that does not exist, is no fault: nothing lies there. */
export function nodeAt({ reading }: Scope, path: string): Node | undefined {
  // A caller with rights only further down may still ask for all that is under the root.
  const node = path === "/" ? reading.site.nodes.get(ROOT) : locate(reading, path);
  return node && opened(reading, node);
}

function shortText(scope: Scope, { text, at }: Literal): string {
  if (text.length <= LONGEST_PATTERN) return text;
  throw scope.fault(at, `a pattern has at most ${LONGEST_PATTERN} characters`);
}
