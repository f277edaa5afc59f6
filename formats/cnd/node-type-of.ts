import { excerpt } from "../../domain/refusal.ts";
import type { ChildDefinition, NodeType, PropertyDefinition } from "../../editors/content/model/node-type.ts";
import { BASE, ON_EVERY_NODE } from "../../editors/content/model/standard-types.ts";
import { valueTypeNamed } from "../../editors/content/model/values.ts";
import type { ImportFile } from "../importer.ts";
import { unreadable } from "../importer.ts";
import type { CndItem, CndType } from "./parse-cnd.ts";

type Notes = Pick<ImportFile, "passOver">;

/** A definition in the site's own terms. What cannot be said in them is allowed, and counted. */
export function nodeTypeOf(notes: Notes, found: CndType): NodeType {
  const { name, flags, children } = found;
  const supertypes = [...new Set(found.supertypes)].filter((one) => one !== BASE);
  const uses = new Map<string, number>();
  for (const item of found.properties) uses.set(item.name, (uses.get(item.name) ?? 0) + 1);
  const own = found.properties.filter((item) => !ON_EVERY_NODE.some((builtIn) => builtIn.name === item.name));
  const properties = own.flatMap((item) => propertyFor(notes, found, item, uses.get(item.name) === 1) ?? []);
  const isMixin = flags.has("mixin");
  return {
    name,
    ...(isMixin && { mixin: true }),
    ...(flags.has("abstract") && { abstract: true }),
    ...(properties.length < own.length && { open: true }),
    ...(supertypes.length > 0 && { supertypes }),
    ...(properties.length > 0 && { properties }),
    ...((children.length > 0 || !isMixin) && { children: children.map((item) => childFor(notes, item)) }),
  };
}

function propertyFor(
  notes: Notes,
  { line }: CndType,
  item: CndItem,
  isOnlyOne: boolean,
): PropertyDefinition | undefined {
  const {
    name,
    types: [named = "String"],
    defaults,
    constraints,
    flags,
  } = item;
  const type = valueTypeNamed(named);
  if (!type && named.toLowerCase() !== "undefined")
    throw unreadable(line, `The property ${excerpt(name)} has the unknown type ${excerpt(named)}.`);
  if (name === "*") return undefined;
  if (!type || !isOnlyOne) {
    notes.passOver("properties without one fixed type, which their node type then leaves open");
    return undefined;
  }
  const multiple = flags.has("multiple");
  const initial = defaults.length > 0 &&
    type !== "Binary" && { default: multiple ? [...defaults] : defaults[0] };
  return {
    name,
    type,
    ...(multiple && { multiple }),
    ...(isMandatory(flags, Boolean(initial)) && { mandatory: true }),
    ...initial,
    ...(constraints.length > 0 && { constraints: [...constraints] }),
  };
}

function childFor(notes: Notes, { name, types: required, defaults, flags }: CndItem): ChildDefinition {
  const types = required.filter((type) => type !== BASE);
  const autoCreatedAs = flags.has("autocreated") && name !== "*" ? defaults[0] : undefined;
  if (flags.has("autocreated") && !autoCreatedAs)
    notes.passOver("the making of autocreated children without a name or a default type");
  return {
    name,
    ...(types.length > 0 && { types }),
    ...(isMandatory(flags, autoCreatedAs !== undefined) && { mandatory: true }),
    ...(autoCreatedAs && { autoCreatedAs }),
    ...(flags.has("multiple") && { sameNameSiblings: true }),
  };
}

/** What the other repository filled in by its own code, nobody here could be asked for. */
function isMandatory(flags: ReadonlySet<string>, hasDefault: boolean): boolean {
  return flags.has("mandatory") && (hasDefault || !(flags.has("autocreated") || flags.has("protected")));
}
