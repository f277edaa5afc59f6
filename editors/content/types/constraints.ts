import { RE2JS } from "re2js";
import { messageOf } from "../../../commands/ports/store-faults.ts";
import { excerpt } from "../../../domain/refusal.ts";
import type { Site } from "../../../domain/site.ts";
import { comparandFor, compareScalars, scalarOf } from "../model/compare.ts";
import type { PropertyDefinition } from "../model/node-type.ts";
import { nodeWithUuid } from "../model/references.ts";
import { effectiveTypeOf } from "../model/type-registry.ts";
import { parseValue, type ValueType } from "../model/values.ts";

/** Matching takes the text's length times the program's, so both are bounded. */
const LARGEST_PROGRAM = 1200;

type Test = (value: string, site: Site) => boolean;

const compiled = new WeakMap<PropertyDefinition, (Test | string)[]>();

/** What is wrong with the constraints themselves, as the end of a sentence about the property. */
export function faultInConstraints(definition: PropertyDefinition): string | undefined {
  return testsOf(definition).find((test) => typeof test === "string");
}

/** As in JCR, a value has to meet one of the constraints, not all. */
export function unmetConstraint(
  site: Site,
  definition: PropertyDefinition,
  values: readonly string[],
): string | undefined {
  const tests = testsOf(definition);
  if (tests.length === 0) return undefined;
  const unfit = values.find((value) => !tests.some((test) => typeof test !== "string" && test(value, site)));
  if (unfit === undefined) return undefined;
  return `must meet ${definition.constraints?.join(" or ")}, and ${excerpt(unfit)} does not`;
}

function testsOf(definition: PropertyDefinition): (Test | string)[] {
  const tests =
    compiled.get(definition) ?? (definition.constraints ?? []).map((text) => compile(definition.type, text));
  compiled.set(definition, tests);
  return tests;
}

function compile(type: ValueType, constraint: string): Test | string {
  switch (type) {
    case "String":
    case "URI":
      return pattern(constraint);
    case "Long":
    case "Double":
    case "Decimal":
    case "Date":
    case "Binary":
      return range(type, constraint);
    case "Boolean":
    case "Name": {
      const wanted = parseValue(type, constraint);
      return wanted ? (value) => value === wanted : `has the constraint ${excerpt(constraint)}, no ${type}`;
    }
    case "Path":
      return (value) =>
        constraint.endsWith("/*") ? value.startsWith(constraint.slice(0, -1)) : value === constraint;
    case "Reference":
    case "WeakReference":
      return (value, site) => {
        const target = nodeWithUuid(site, value);
        return !target || effectiveTypeOf(site, target.properties).names.has(constraint);
      };
  }
}

/** RE2 never backtracks, so no pattern can hang the writer. */
function pattern(constraint: string): Test | string {
  const cannot = `has the pattern ${excerpt(constraint)}, which cannot be used`;
  try {
    const expression = RE2JS.compile(constraint);
    if (expression.programSize() > LARGEST_PROGRAM) return `${cannot}: it repeats too much`;
    return (value) => expression.matches(value);
  } catch (error) {
    return `${cannot}: ${messageOf(error)}`;
  }
}

/** `[0,100)`: a square bracket includes its bound, and a bound may be left out. A lone value is itself. */
function range(type: ValueType, constraint: string): Test | string {
  const text = /^\s*[[(]/.test(constraint) ? constraint.trim() : `[${constraint},${constraint}]`;
  const [, opening, least = "", most = "", closing] = /^([[(])([^,]*),([^,]*)([\])])$/.exec(text) ?? [];
  const [low, high] = [comparandFor(type, least), comparandFor(type, most)];
  if (!opening || (least.trim() && !low) || (most.trim() && !high)) {
    return `has the constraint ${excerpt(constraint)}, which is no range of ${type} values, as [0,100) is of Longs`;
  }
  return (value) => {
    const scalar = scalarOf(type, value);
    const above = low ? compareScalars(scalar, low) : 1;
    const below = high ? compareScalars(high, scalar) : 1;
    return (opening === "[" ? above >= 0 : above > 0) && (closing === "]" ? below >= 0 : below > 0);
  };
}
