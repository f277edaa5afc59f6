import type { Context } from "../../../commands/decision.ts";
import { excerpt, invalid, type Refusal, refuse } from "../../../domain/refusal.ts";
import type { Site } from "../../../domain/site.ts";
import { pathOf } from "../../../domain/tree/locate.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { isAlive } from "../../../domain/tree/walk.ts";
import type { NodeType, PropertyDefinition } from "../model/node-type.ts";
import {
  CONTENT_KIND,
  type ContentProperty,
  convertProperty,
  isPropertyName,
  readProperty,
  typeNamesOf,
} from "../model/properties.ts";
import { ON_EVERY_NODE } from "../model/standard-types.ts";
import { typeNamed, withSubtypes, withSupertypes } from "../model/type-registry.ts";
import { childrenMisfit } from "./children.ts";
import { misfitOf } from "./conformance.ts";
import { faultInConstraints, unmetConstraint } from "./constraints.ts";

const NODES_NAMED = 5;

/** The default in the property's type; or what is wrong with it. */
export function defaultOf(definition: PropertyDefinition): ContentProperty | string | undefined {
  const given = readProperty(definition.name, definition.default);
  return given && convertProperty(given, definition);
}

/** That each definition of a property or a child makes sense by itself. */
export function checkDefinitions(
  site: Site,
  { properties = [], children = [] }: NodeType,
): Refusal | undefined {
  const nameless = children.findIndex(({ name, autoCreatedAs }) => autoCreatedAs && name === "*");
  if (nameless >= 0)
    return invalid(`children.${nameless}`, "A child that is made with its parent needs a name.");
  for (const [index, definition] of properties.entries()) {
    const isRepeat = properties.findIndex(({ name }) => name === definition.name) < index;
    const problem = isRepeat ? "is defined twice" : problemWith(site, definition);
    if (problem) {
      return invalid(`properties.${index}`, `The property ${excerpt(definition.name)} ${problem}.`);
    }
  }
  return undefined;
}

function problemWith(site: Site, definition: PropertyDefinition): string | undefined {
  if (!isPropertyName(definition.name)) return "needs a name of 1 to 255 characters, on one line";
  if (ON_EVERY_NODE.some(({ name }) => name === definition.name)) return "is built in";
  const fault = faultInConstraints(definition);
  if (fault) return fault;
  const initial = defaultOf(definition);
  const problem = typeof initial === "object" ? unmetConstraint(site, definition, initial.values) : initial;
  return problem && `has a default that does not fit: it ${problem}`;
}

/** That a type and its subtypes, as they now stand, inherit soundly. */
export function checkInheritance(site: Site, name: string): Refusal | undefined {
  for (const type of withSubtypes(site, name).flatMap((other) => typeNamed(site, other) ?? [])) {
    const { supertypes = [] } = type;
    const missing = supertypes.find((supertype) => !typeNamed(site, supertype));
    if (missing) return invalid("supertypes", `${type.name} inherits from ${missing}, which is not defined.`);
    if (withSupertypes(site, supertypes).has(type.name)) {
      return refuse("cycle", `${type.name} would inherit from itself.`, { field: "supertypes" });
    }
    const primary = type.mixin && supertypes.find((supertype) => !typeNamed(site, supertype)?.mixin);
    if (primary) {
      return invalid(
        "supertypes",
        `The mixin ${type.name} cannot inherit from ${primary}, which is no mixin.`,
      );
    }
    const clash = clashIn(site, type.name);
    if (clash) return invalid("supertypes", `${type.name} would have "${clash}" in two different types.`);
  }
  return undefined;
}

/** A subtype may tighten a property, but not give it another type. */
function clashIn(site: Site, name: string): string | undefined {
  const seen = new Map<string, string>();
  const all = [...withSupertypes(site, [name])].flatMap((other) => typeNamed(site, other)?.properties ?? []);
  return all.find(({ name: property, type, multiple = false }) => {
    const earlier = seen.get(property);
    seen.set(property, `${type} ${multiple}`);
    return earlier !== undefined && earlier !== seen.get(property);
  })?.name;
}

/** That the live nodes of some types fit them as they now stand. What is in the trash is checked on its way out. */
export function checkNodesFit(context: Context, name: string, removed: boolean): Refusal | undefined {
  const { site } = context;
  const affected = new Set(withSubtypes(site, name));
  const broken: { node: Node; why: string }[] = [];
  for (const node of site.nodes.withoutPlainPosts()) {
    if (node.kind !== CONTENT_KIND || !typeNamesOf(node.properties).some((one) => affected.has(one))) {
      continue;
    }
    const misfit = misfitOf(site, node.properties);
    const problem = misfit ? `${excerpt(misfit.property)} ${misfit.problem}` : childrenMisfit(site, node);
    const why = problem ? ` (${problem})` : "";
    if ((problem || removed) && isAlive(site, node)) broken.push({ node, why });
  }
  if (broken.length === 0) return undefined;

  const named = broken.slice(0, NODES_NAMED);
  const list = named.map(({ node, why }) => `${pathOf(context, node)}${why}`).join(", ");
  const rest = broken.length > named.length ? `, and ${broken.length - named.length} more` : "";
  const what = removed ? `${name} is still the type of` : `This change to ${name} would break`;
  return refuse("type-in-use", `${what} ${list}${rest}. Change or delete those nodes first.`, {
    nodes: named.map(({ node }) => node.id),
    count: broken.length,
  });
}
