import type { JsonObject } from "../../../domain/json.ts";
import type { Site } from "../../../domain/site.ts";
import type { NodeType, PropertyDefinition } from "./node-type.ts";
import { typeNamesOf } from "./properties.ts";
import { BASE, ON_EVERY_NODE, STANDARD_TYPES } from "./standard-types.ts";

/** Shelves of `site.facts`: the defined types, and every type's name that a node has ever had. */
export const TYPES_SHELF = "content:types";
export const USED_SHELF = "content:used";

/** What some types come to, with all that they inherit. */
export interface EffectiveType {
  /** Nearest first, those that the site does not know included. */
  readonly names: ReadonlySet<string>;
  readonly definitions: ReadonlyMap<string, PropertyDefinition>;
  /** Whether other properties are allowed. An unknown type might define any, so it allows all. */
  readonly open: boolean;
}

export function typeNamed(site: Site, name: string): NodeType | undefined {
  return STANDARD_TYPES.get(name) ?? (site.facts.in(TYPES_SHELF).get(name) as NodeType | undefined);
}

export function definedTypes(site: Site): NodeType[] {
  const types = site.facts.in(TYPES_SHELF).values() as NodeType[];
  return types.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Every content node is an nt:base. */
export function hasHadContent(site: Site): boolean {
  return site.facts.in(USED_SHELF).get(BASE) !== undefined;
}

/** Defined, or at least brought in by an import: anything else is most likely a slip of the pen. */
export function isTypeName(site: Site, name: string): boolean {
  return typeNamed(site, name) !== undefined || site.facts.in(USED_SHELF).get(name) !== undefined;
}

/** The types and all their supertypes, nearest first. */
export function withSupertypes(site: Site, names: Iterable<string>): Set<string> {
  const all = new Set(names);
  for (const name of all) for (const supertype of typeNamed(site, name)?.supertypes ?? []) all.add(supertype);
  return all.add(BASE);
}

export function withSubtypes(site: Site, name: string): string[] {
  const known = [...STANDARD_TYPES.values(), ...definedTypes(site)].map((type) => type.name);
  return [name, ...known.filter((other) => other !== name && withSupertypes(site, [other]).has(name))];
}

/** Where two types define one property, the nearer counts. */
export function effectiveType(site: Site, typeNames: Iterable<string>): EffectiveType {
  const names = withSupertypes(site, typeNames);
  const types = [...names].map((name) => typeNamed(site, name));
  const definitions = new Map<string, PropertyDefinition>();
  for (const definition of types.flatMap((type) => type?.properties ?? [])) {
    if (!definitions.has(definition.name)) definitions.set(definition.name, definition);
  }
  return { names, definitions, open: types.some((type) => !type || type.open) };
}

export function effectiveTypeOf(site: Site, stored: JsonObject): EffectiveType {
  return effectiveType(site, typeNamesOf(stored));
}

export function definitionIn(type: EffectiveType, name: string): PropertyDefinition | undefined {
  return type.definitions.get(name) ?? ON_EVERY_NODE.find((definition) => definition.name === name);
}
