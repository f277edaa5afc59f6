import type { Command } from "../../commands/decision.ts";
import type { Json, JsonObject } from "../../domain/json.ts";
import { isWithin } from "../../domain/tree/walk.ts";
import { uuidFrom } from "../../editors/content/model/derived-uuid.ts";
import {
  NAMESPACES_SLOT,
  readProperty,
  UUID,
  writeProperty,
} from "../../editors/content/model/properties.ts";
import { nodeWithUuid } from "../../editors/content/model/references.ts";
import { isReference } from "../../editors/content/model/values.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { type ImportTask, unreadable } from "../importer.ts";
import type { Entry } from "./entry.ts";

// Content nodes have a command of their own, since CreateNode would add defaults, and would want
// every type and the target of every reference to be there first.

/** Still without its `parent` and `name`, or its `node`. */
export function importContent({ slots = {}, line }: Entry, properties: JsonObject): Command {
  const { [NAMESPACES_SLOT]: namespaces, ...files } = slots;
  const binaries = Object.entries(files).map(([slot, { bytes }]) => [
    slot,
    Buffer.from(bytes).toString("base64"),
  ]);
  return {
    type: "ImportContent",
    properties,
    binaries: Object.fromEntries(binaries),
    namespaces: namespaces && parseNamespaces(namespaces.bytes, line),
  };
}

function parseNamespaces(bytes: Uint8Array, line: number): unknown {
  try {
    return JSON.parse(Buffer.from(bytes).toString());
  } catch {
    throw unreadable(line, `The slot "${NAMESPACES_SLOT}" does not hold JSON.`);
  }
}

/**
 * New UUIDs for those of a file that are in use elsewhere on the site. They follow from the place, so
 * that the same import comes to the same ones again.
 */
export async function newUuids(task: ImportTask, uuids: Iterable<string>): Promise<Map<string, string>> {
  const { site } = task.reading;
  const renamed = new Map<string, string>();
  for (const uuid of uuids) {
    const holder = nodeWithUuid(site, uuid);
    if (holder && !isWithin(site, holder, task.into.name)) {
      renamed.set(uuid, uuidFrom(`${uuid} ${task.address}`));
    }
    await yieldIfBusy();
  }
  if (renamed.size > 0) task.warn(`Content nodes whose UUIDs are in use here get new ones: ${renamed.size}.`);
  return renamed;
}

export function withUuids(properties: JsonObject, renamed: ReadonlyMap<string, string>): JsonObject {
  if (renamed.size === 0) return properties;
  const rename = (name: string, json: Json): Json => {
    const property = readProperty(name, json);
    if (!property || (name !== UUID && !isReference(property.type))) return json;
    return writeProperty(name, {
      ...property,
      values: property.values.map((one) => renamed.get(one) ?? one),
    });
  };
  return Object.fromEntries(Object.entries(properties).map(([name, json]) => [name, rename(name, json)]));
}
