import { findOpened } from "../../../commands/find.ts";
import { type Json, type JsonObject, own, patched } from "../../../domain/json.ts";
import type { PropertyEdit } from "../../../domain/kind.ts";
import { excerpt, isRefusal, type Refusal } from "../../../domain/refusal.ts";
import { holds } from "../../../domain/rights/access.ts";
import type { Site } from "../../../domain/site.ts";
import { isNodeId } from "../../../domain/tree/node.ts";
import { uuidFrom } from "../model/derived-uuid.ts";
import type { PropertyDefinition } from "../model/node-type.ts";
import {
  type ContentProperty,
  convertProperty,
  isPropertyName,
  MIXIN_TYPES,
  PRIMARY_TYPE,
  propertyOf,
  readProperty,
  typeNamesOf,
  UNSTRUCTURED,
  UUID,
  uuidOf,
  writeProperty,
} from "../model/properties.ts";
import { nodeWithUuid } from "../model/references.ts";
import { definitionIn, type EffectiveType, effectiveTypeOf, isTypeName } from "../model/type-registry.ts";
import { isReference } from "../model/values.ts";
import { defaultOf } from "../types/check-type.ts";
import { refuseProperty } from "../types/conformance.ts";

const FORMS =
  'must be a text, a number, true or false, a list of those, or such as {"type": "Date", "value": "…"}';

/** What the core stores when a content node is created, copied or has its properties set. */
export function settle(edit: PropertyEdit): JsonObject | Refusal {
  const { site, by, wanted } = edit;
  const old = by === "set" ? (site.nodes.get(edit.node)?.properties ?? {}) : {};
  const merged = patched(old, wanted);
  const type = effectiveTypeOf(site, merged);
  if (by === "copy") return type.definitions.has(UUID) ? { ...wanted, [UUID]: freshUuid(edit) } : wanted;

  const unknown = unknownType(site, old, merged);
  if (unknown) return unknown;
  const settled = new Map<string, Json>();
  for (const [name, json] of Object.entries({ ...broughtByTypes(edit, old, type), ...wanted })) {
    const property = json === null ? null : parseProperty(type, name, json);
    const resolved = property && !isRefusal(property) ? withTargets(edit, name, property, old) : property;
    if (isRefusal(resolved)) return resolved;
    settled.set(name, resolved && writeProperty(name, resolved));
  }
  return Object.fromEntries(settled);
}

/** A JSON value as a property, in the type that the node's types define for it. */
export function parseProperty(type: EffectiveType, name: string, json: Json): ContentProperty | Refusal {
  if (!isPropertyName(name)) return refuseProperty(name, "needs a name of 1 to 255 characters, on one line");
  const given = readProperty(name, json);
  const property = given ? convertProperty(given, definitionIn(type, name)) : FORMS;
  return typeof property === "string" ? refuseProperty(name, property) : property;
}

function unknownType(site: Site, old: JsonObject, merged: JsonObject): Refusal | undefined {
  const had = typeNamesOf(old);
  const names = typeNamesOf(merged);
  const index = names.findIndex((name) => !had.includes(name) && !isTypeName(site, name));
  if (index < 0) return undefined;
  const property = index === 0 ? PRIMARY_TYPE : MIXIN_TYPES;
  return refuseProperty(property, `names ${excerpt(names[index] ?? "")}, which is not a node type`);
}

/** For each definition that is new to the node: the value that it has, to be converted, or else a first one. */
function broughtByTypes(edit: PropertyEdit, old: JsonObject, type: EffectiveType): JsonObject {
  const had = edit.by === "set" ? effectiveTypeOf(edit.site, old).definitions : undefined;
  const gained = [...type.definitions.values()].filter((one) => had?.get(one.name) !== one);
  const values = gained.map((one) => [one.name, own(old, one.name) ?? firstValue(edit, one)]);
  return patched({}, Object.fromEntries(values));
}

function firstValue(edit: PropertyEdit, definition: PropertyDefinition): Json {
  const initial = defaultOf(definition);
  if (typeof initial === "object") return writeProperty(definition.name, initial);
  switch (definition.name) {
    case PRIMARY_TYPE:
      return UNSTRUCTURED;
    case UUID:
      return freshUuid(edit);
    case "jcr:created":
    case "jcr:lastModified":
      return edit.now;
    case "jcr:createdBy":
    case "jcr:lastModifiedBy":
      // The account's id: a login is a person's detail, which the log must not hold.
      return edit.caller.account;
    default:
      return null;
  }
}

/** A decision draws no random numbers, and a node's id and the time are unique enough. */
function freshUuid({ node, now }: PropertyEdit): string {
  return uuidFrom(`${node} ${now}`);
}

/** A reference may be given as a path, an id or a `$ref`. It is kept as its target's UUID. */
function withTargets(
  edit: PropertyEdit,
  name: string,
  property: ContentProperty,
  old: JsonObject,
): ContentProperty | Refusal {
  if (!isReference(property.type)) return property;
  const held = propertyOf(old, name);
  const kept = new Set(held?.type === property.type ? held.values : []);
  const values: string[] = [];
  for (const value of property.values) {
    const namesNode = /^[/$]/.test(value) || isNodeId(value);
    if (kept.has(value) || (!namesNode && property.type === "WeakReference")) {
      values.push(value);
      continue;
    }
    const target = namesNode ? findOpened(edit, value) : nodeWithUuid(edit.site, value);
    if (!target || isRefusal(target) || !holds(edit, "observer", target)) {
      return refuseProperty(name, `refers to ${excerpt(value)}, and there is no such node that you may open`);
    }
    const uuid = uuidOf(target.properties);
    if (!uuid) {
      return refuseProperty(name, `refers to ${excerpt(value)}, which first needs mix:referenceable`);
    }
    values.push(uuid);
  }
  return { ...property, values };
}
