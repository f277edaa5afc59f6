import { sha256Of } from "../../commands/content.ts";
import type { Command } from "../../commands/decision.ts";
import { isErased } from "../../commands/ports/vault.ts";
import { type JsonObject, own, sameJson } from "../../domain/json.ts";
import type { Kind } from "../../domain/kind.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node } from "../../domain/tree/node.ts";
import { goWordHolder } from "../../domain/tree/walk.ts";
import { excerpt, type ImportTask } from "../importer.ts";
import type { Entry } from "./entry.ts";
import { propertiesFor } from "./exported-nodes.ts";
import { nodeWithKey } from "./node-key.ts";

// A file is only ever compared with what the caller may read. Otherwise "unchanged" would confirm a guess.

/** The commands that give a node an entry's properties and body. */
export async function updatesOf(task: ImportTask, entry: Entry, kind: Kind, node: Node): Promise<Command[]> {
  const commands: Command[] = [];
  const properties = propertiesToSet(task, entry, kind, node);
  if (Object.keys(properties).length > 0) commands.push({ type: "SetProperties", node: node.id, properties });
  if (entry.body !== undefined && !(await hasBody(task, node, entry.body))) {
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
export async function bodyOf(
  task: ImportTask,
  { body, line }: Entry,
): Promise<{ body: string } | { content: string } | undefined> {
  if (typeof body === "string") return { body };
  const content = body && (await task.upload(body, `line ${line}`));
  return content === undefined ? undefined : { content };
}

async function hasBody({ reading }: ImportTask, node: Node, body: Required<Entry>["body"]): Promise<boolean> {
  const id = holds(reading, "observer", node) ? node.content?.body?.id : undefined;
  const stored = id === undefined ? undefined : (await reading.vault.describe([id])).get(id);
  if (!stored || isErased(stored)) return false;
  return stored.sha256 === sha256Of(typeof body === "string" ? body : body.bytes);
}
