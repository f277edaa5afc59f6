import type { JsonObject } from "../../../domain/json.ts";
import { excerpt, invalid, type Refusal } from "../../../domain/refusal.ts";
import type { Site } from "../../../domain/site.ts";
import type { PropertyDefinition } from "../model/node-type.ts";
import {
  type ContentProperty,
  MIXIN_TYPES,
  PRIMARY_TYPE,
  propertiesOf,
  propertyOf,
  typeNamesOf,
} from "../model/properties.ts";
import { definitionIn, effectiveType, typeNamed } from "../model/type-registry.ts";
import { unmetConstraint } from "./constraints.ts";

export interface Misfit {
  readonly property: string;
  /** The end of a sentence that starts with the property's name. */
  readonly problem: string;
}

export function refuseProperty(property: string, problem: string): Refusal {
  return invalid(`properties.${property}`, `The property ${excerpt(property)} ${problem}.`);
}

/** The first way in which a node's properties break its types. */
export function misfitOf(site: Site, stored: JsonObject): Misfit | undefined {
  const names = typeNamesOf(stored);
  const misuse = misusedType(site, names);
  if (misuse) return misuse;

  const type = effectiveType(site, names);
  for (const [property, held] of propertiesOf(stored)) {
    const definition = definitionIn(type, property);
    if (!definition && !type.open) return { property, problem: `is not one that ${names.join(" or ")} has` };
    const problem = definition && problemWith(site, definition, held);
    if (problem) return { property, problem };
  }
  for (const { name, mandatory } of type.definitions.values()) {
    if (mandatory && !propertyOf(stored, name)) return { property: name, problem: "is mandatory" };
  }
  return undefined;
}

function misusedType(site: Site, names: readonly string[]): Misfit | undefined {
  for (const [index, name] of names.entries()) {
    const type = typeNamed(site, name);
    const property = index === 0 ? PRIMARY_TYPE : MIXIN_TYPES;
    if (type?.abstract) return { property, problem: `names ${name}, which is only a supertype` };
    if (type && (type.mixin ?? false) !== index > 0) {
      return { property, problem: `names ${name}, which is ${type.mixin ? "a" : "not a"} mixin` };
    }
  }
  return undefined;
}

function problemWith(site: Site, definition: PropertyDefinition, held: ContentProperty): string | undefined {
  if (held.type !== definition.type) return `must be a ${definition.type}, not a ${held.type}`;
  if (held.multiple && !definition.multiple) return "takes exactly one value";
  if (!held.multiple && definition.multiple) return "must be a list";
  return unmetConstraint(site, definition, held.values);
}
