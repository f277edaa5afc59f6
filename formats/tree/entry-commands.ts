import { holdsBytes } from "../../commands/checks/body.ts";
import type { Command } from "../../commands/decision.ts";
import { type JsonObject, own, sameJson } from "../../domain/json.ts";
import type { Kind } from "../../domain/kind.ts";
import { excerpt } from "../../domain/refusal.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import { nodeWithKey } from "../../domain/tree/node-key.ts";
import { goWordHolder } from "../../domain/tree/walk.ts";
import { CONTENT_KIND, readProperty } from "../../editors/content/model/properties.ts";
import type { ImportTask, Upload } from "../importer.ts";
import { importContent } from "./content-nodes.ts";
import type { Entry } from "./entry.ts";
import { propertiesFor } from "./exported-nodes.ts";
import { dataSetFor } from "./private-areas.ts";

// A file is only ever compared with what the caller may read. Otherwise "unchanged" would confirm a guess.

/** The command that makes a node for an entry, still without its parent and ref. */
export async function creationOf(task: ImportTask, entry: Entry, kind: Kind): Promise<Command> {
  const { name, line } = entry;
  const properties = propertiesToSet(task, entry, kind);
  if (kind.name === CONTENT_KIND) return { ...importContent(entry, properties), name };
  if (entry.slots) task.warn(`Line ${line}: an import can give a ${kind.name} no content but its body.`);
  const dataSet = dataSetFor(entry, kind);
  return { type: "CreateNode", kind: kind.name, name, dataSet, properties, ...(await bodyOf(task, entry)) };
}

/** The commands that give a node an entry's properties and body. */
export async function updatesOf(task: ImportTask, entry: Entry, kind: Kind, node: Node): Promise<Command[]> {
  const commands: Command[] = [];
  const properties = propertiesToSet(task, entry, kind, node);
  const isChanged = Object.keys(properties).length > 0;
  if (entry.slots && kind.name === CONTENT_KIND) {
    // Binary properties and their bytes can only be set together.
    const slots = Object.entries(entry.slots).map(([slot, file]) => holdsAlready(task, node, slot, file));
    if (isChanged || (await Promise.all(slots)).includes(false)) {
      commands.push({ ...importContent(entry, propertiesToSet(task, entry, kind)), node: node.id });
    }
  } else if (isChanged) {
    commands.push({ type: "SetProperties", node: node.id, properties });
  }
  if (entry.body !== undefined && !(await holdsAlready(task, node, "body", entry.body))) {
    // While the job only checks there is no upload, and an empty body meets the same checks.
    commands.push({ type: "SetContent", node: node.id, ...((await bodyOf(task, entry)) ?? { body: "" }) });
  }
  return commands;
}

/** Those of an entry's properties that the node lacks, and that an import can give it. */
export function propertiesToSet(task: ImportTask, entry: Entry, kind: Kind, node?: Node): JsonObject {
  const present = node ? propertiesFor(task.reading, node) : {};
  const changed = Object.entries(entry.properties?.(kind) ?? {}).filter(([name, value]) => {
    if (sameJson(own(present, name), value)) return false;
    // A table has no bytes, so its empty cell says nothing about a Binary.
    if (value === null && readProperty(name, own(present, name))?.type === "Binary") return false;
    const rule = kind.property(name);
    if (rule?.write === null) {
      task.warn(`The property ${excerpt(name)} of a ${kind.name} cannot be set, so it is left out.`);
      return false;
    }
    if (!rule?.unique || !isTaken(task, entry, name, value, node)) return true;
    task.warn(
      `Line ${entry.line}: another node has the ${name} ${excerpt(String(value))}, so it is left out.`,
    );
    return false;
  });
  return Object.fromEntries(changed);
}

/** An export that comes back beside its origin is a copy, and a copy goes without what is unique. */
function isTaken({ reading }: ImportTask, entry: Entry, name: string, value: unknown, node?: Node): boolean {
  const origin = entry.key === undefined ? undefined : nodeWithKey(reading, entry.key);
  const isGoWord = name === "goWord" && typeof value === "string";
  const holder = isGoWord ? goWordHolder(reading.site, value) : origin;
  if (!holder || holder.id === node?.id) return false;
  return isGoWord || sameJson(own(propertiesFor(reading, holder), name), value);
}

/** The fields by which a command gives a node the entry's body. */
async function bodyOf(
  task: ImportTask,
  { body, line }: Entry,
): Promise<{ body: string } | { content: string } | undefined> {
  if (typeof body === "string") return { body };
  const content = body && (await task.upload(body, `line ${line}`));
  return content === undefined ? undefined : { content };
}

export async function holdsAlready(
  { reading }: ImportTask,
  node: Node,
  slot: string,
  body: string | Pick<Upload, "bytes">,
): Promise<boolean> {
  const held = holds(reading, "observer", node) ? own(node.content, slot) : undefined;
  return holdsBytes(reading.vault, held, typeof body === "string" ? body : body.bytes);
}
