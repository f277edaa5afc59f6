import type { JsonObject } from "../../domain/json.ts";
import type { Kind, PropertyEdit } from "../../domain/kind.ts";
import { exceedsBytes, pastLimit } from "../../domain/limits.ts";
import { excerpt, invalid, type Refusal, refuse } from "../../domain/refusal.ts";
import { type Mask, reaches } from "../../domain/rights/levels.ts";
import { goWordOf } from "../../domain/tree/indexes.ts";
import type { NodeId, ReadLevels } from "../../domain/tree/node.ts";
import { goWordHolder } from "../../domain/tree/walk.ts";
import type { Context } from "../decision.ts";

/** That the kind has each property, that a caller with this mask may set it, and that it fits. */
export function checkProperties(kind: Kind, mask: Mask, values: JsonObject): Refusal | undefined {
  for (const [name, value] of Object.entries(values)) {
    const field = `properties.${name}`;
    const rule = kind.property(name);
    if (!rule) return invalid(field, `A ${kind.name} has no property ${excerpt(name)}.`);
    if (rule.write === null) return invalid(field, `The property "${name}" cannot be set.`);
    if (!reaches(mask, rule.write)) {
      return refuse("forbidden", `Setting "${name}" needs the level ${rule.write}.`, { field });
    }
    const fault = value === null ? undefined : rule.fault(value);
    if (fault) return invalid(field, `The property "${name}" ${fault}.`);
  }
  return undefined;
}

export function checkPropertySize(context: Context, all: JsonObject): Refusal | undefined {
  if (!exceedsBytes(JSON.stringify(all), context.limits.propertyBytes)) return undefined;
  return pastLimit(context.limits, "propertyBytes", "The node's properties are too large");
}

export function checkGoWordFree(context: Context, values: JsonObject, node?: NodeId): Refusal | undefined {
  const word = goWordOf({ properties: values });
  const holder = word ? goWordHolder(context.site, word) : undefined;
  if (!holder || holder.id === node) return undefined;
  return refuse("go-word-taken", `The go word "${word}" is in use. Choose another.`, {
    field: "properties.goWord",
  });
}

/** What an event records, so that it can be guarded without the editor that defined its properties. */
export function readLevelsOf(kind: Kind, values: JsonObject): { levels?: ReadLevels } {
  const guarded = Object.keys(values).flatMap((name) => {
    const read = kind.property(name)?.read ?? "viewer";
    return read === "viewer" ? [] : [[name, read] as const];
  });
  return guarded.length > 0 ? { levels: Object.fromEntries(guarded) } : {};
}

export function settleProperties(
  context: Context,
  kind: Kind,
  edit: Pick<PropertyEdit, "node" | "by" | "wanted">,
): JsonObject | Refusal {
  return kind.settle?.({ ...context, ...edit }) ?? edit.wanted;
}
