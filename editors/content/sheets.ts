import { Type } from "typebox";
import type { AccessContext } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import type { Node } from "../../domain/tree/node.ts";
import { goWord } from "../catalog-pages.ts";
import type { Property, PropertyPage, Variety } from "../editor.ts";
import type { PropertyDefinition } from "./model/node-type.ts";
import { MIXIN_TYPES, PRIMARY_TYPE, typeNamesOf, UNSTRUCTURED, UUID } from "./model/properties.ts";
import { ON_EVERY_NODE } from "./model/standard-types.ts";
import { definedTypes, effectiveType, typeNamed } from "./model/type-registry.ts";
import type { ValueType } from "./model/values.ts";

const HINTS: Partial<Record<ValueType, string>> = {
  Long: "A whole number.",
  Double: "A number, such as 1.5.",
  Decimal: "A number, such as 19.99.",
  Date: "Such as 2026-03-01 or 2026-03-01T09:30:00+01:00.",
  Reference: "The path or UUID of a node, which then cannot be deleted.",
  WeakReference: "The path or UUID of a node.",
};

/** Filled in by the server when a node is made, so a new node's form does not ask for them. */
const AUTOMATIC = /^jcr:(created|lastModified)(By)?$/;

export const GENERAL_PAGE: PropertyPage = {
  id: "general",
  title: "General",
  properties: {
    [PRIMARY_TYPE]: {
      schema: Type.String({ title: "Type", description: `${UNSTRUCTURED} allows any property.` }),
    },
    [MIXIN_TYPES]: {
      schema: Type.Array(Type.String(), {
        title: "Mixins",
        description: "Such as mix:title, or mix:referenceable for a UUID.",
        maxItems: 100,
      }),
    },
    [UUID]: { schema: Type.String({ title: "UUID", maxLength: 255 }), read: "observer", unique: true },
    goWord,
  },
};

/** The page that a node's types generate. */
export function typePages({ site }: AccessContext, node: Node): PropertyPage[] {
  return pagesFor(site, typeNamesOf(node.properties), () => true);
}

/** The New menu: a free-form node, and each defined type that a node can have. */
export function varieties({ site }: AccessContext): Variety[] {
  const offered = definedTypes(site).filter((type) => !type.mixin && !type.abstract);
  return [
    { label: "Content node", properties: { [PRIMARY_TYPE]: UNSTRUCTURED } },
    ...offered.map(({ name, label }) => ({
      label: label || name,
      properties: { [PRIMARY_TYPE]: name },
      pages: pagesFor(site, [name], (definition) => !AUTOMATIC.test(definition.name)),
    })),
  ];
}

function pagesFor(site: Site, names: string[], asks: (one: PropertyDefinition) => boolean): PropertyPage[] {
  const fields = [...effectiveType(site, names).definitions.values()]
    .filter(({ name, type }) => type !== "Binary" && !ON_EVERY_NODE.some((other) => other.name === name))
    .filter(asks)
    .map((definition) => [definition.name, fieldFor(definition)]);
  const [primary = UNSTRUCTURED] = names;
  const title = typeNamed(site, primary)?.label || primary;
  return fields.length > 0 ? [{ id: "type", title, properties: Object.fromEntries(fields) }] : [];
}

/** Numbers are text fields: a JSON number would round a Long or a Decimal. */
function fieldFor(definition: PropertyDefinition): Property {
  const { name, label, type, multiple, mandatory, constraints = [] } = definition;
  const isSwitch = type === "Boolean" && !multiple;
  const isChoice = type === "String" && constraints.length > 1 && constraints.every(isPlainWords);
  const one = { type: isSwitch ? "boolean" : "string", ...(isChoice && { enum: constraints }) };
  const allowed = constraints.length > 0 && !isChoice && `Allowed: ${constraints.join(" or ")}`;
  const initial = [definition.default ?? []].flat().map(String);
  const first = isSwitch ? initial[0]?.toLowerCase() === "true" : initial[0];
  const schema = {
    ...(multiple ? { type: "array", items: one } : one),
    title: label || name,
    description: [HINTS[type], allowed].filter(Boolean).join(" ") || undefined,
    default: initial.length > 0 || (isSwitch && mandatory) ? (multiple ? initial : first) : undefined,
    "x-unwrap": multiple ? "values" : "value",
  };
  return { schema, read: "observer", required: mandatory };
}

/** A pattern that matches only itself. */
function isPlainWords(pattern: string): boolean {
  return /^[\p{L}\p{N} _-]+$/u.test(pattern);
}
