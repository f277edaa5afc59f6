// What a proposal makes has no id until it is published. In a preview it has a provisional one, far above the real
// ones, which follows from its command's ref and so stays the same from one revision to the next.

import type { Refusal } from "../../domain/refusal.ts";
import { invalid, isRefusal } from "../../domain/refusal.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { locate } from "../../domain/tree/locate.ts";
import { entryOf, isNodeId } from "../../domain/tree/node.ts";
import { sha256Of } from "../content.ts";
import type { Command, Prepared } from "../decision.ts";
import { findDeleted } from "../find.ts";
import { NodeName } from "../schema.ts";

const FIRST = 1e14;
/** No command makes more nodes than this. */
const ENTRIES_A_COMMAND = 100_000;
const SLOTS = 8e9;

export function entriesBefore(ref: string): number {
  return FIRST + (Number.parseInt(sha256Of(ref).slice(0, 12), 16) % SLOTS) * ENTRIES_A_COMMAND;
}

export function isProvisional(id: string): boolean {
  return isNodeId(id) && entryOf(id) >= FIRST;
}

/** The fields that name a node, beside those that the schema marks as doing so. */
const NAMING_FIELDS = new Set(["before", "target", "thread", "into"]);

export function isNodeName(schema: object | undefined): boolean {
  return Object(schema).description === Object(NodeName).description;
}

/** The command as it is kept: with ids for paths, `$ref`s for provisional ids, and no guard on versions. */
export function pinned(
  asker: AccessContext,
  { command, definition }: Prepared,
  refs: ReadonlyMap<string, string>,
): Command | Refusal {
  const { expectedVersion: _, ...fields }: Record<string, unknown> = command;
  if (command.type === "SetProperties") delete fields.expected;
  const refOfId = new Map(Array.from(refs, ([ref, id]) => [id, ref]));
  let isNameless = false;
  const withRefs = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(withRefs);
    if (typeof value === "object" && value)
      return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, withRefs(inner)]));
    if (typeof value !== "string" || !isProvisional(value) || !asker.site.nodes.get(value)) return value;
    const ref = refOfId.get(value);
    // A part of a copy is named after its original, which must then have a lasting id itself.
    isNameless ||= ref === undefined || isProvisional(ref.slice(ref.lastIndexOf(".") + 1));
    return `$${ref}`;
  };
  for (const [name, value] of Object.entries(fields)) {
    const node =
      (NAMING_FIELDS.has(name) || isNodeName(definition.schema.properties[name])) &&
      typeof value === "string" &&
      value.startsWith("/")
        ? findDeleted(asker, { node: value })
        : undefined;
    const live = node && locate(asker, String(value));
    const found = command.type === "RestoreNode" && name === "node" ? node : (live ?? node);
    if (name !== "body") fields[name] = withRefs(found && !isRefusal(found) ? found.id : value);
  }
  return isNameless
    ? invalid("node", "This node can only be changed once the proposal that makes it is published.")
    : (fields as Command);
}
