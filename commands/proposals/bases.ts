import { diff3Merge } from "node-diff3";
import type { SiteEvent } from "../../domain/events.ts";
import { isNodeEvent } from "../../domain/events.ts";
import type { Json } from "../../domain/json.ts";
import { own } from "../../domain/json.ts";
import type { Site } from "../../domain/site.ts";
import { isNamedBySubject } from "../../domain/tree/capabilities.ts";
import { byId } from "../../domain/tree/locate.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { propertyField } from "../../domain/undo/decided-field.ts";
import type { Command } from "../decision.ts";
import { isProvisional } from "./provisional-ids.ts";

// The values that a proposal started from, by which it tells what others have changed since.

/** Finding what two texts share takes time in the square of their length. */
const MOST_LINES_TO_MERGE = 4000;

export interface NodeField {
  readonly node: NodeId;
  /** `name`, `parent`, `properties.` and a property's name, or a slot such as `body`. */
  readonly field: string;
}

export function baseKey({ node, field }: NodeField): string {
  return `${node} ${field}`;
}

export function isSlot(field: string): boolean {
  return field !== "name" && field !== "parent" && !field.startsWith("properties.");
}

export function valueOfField(site: Site, { node: id, field }: NodeField): Json {
  const node = site.nodes.get(id);
  if (field === "name" || field === "parent") return node?.[field] ?? null;
  return (
    (isSlot(field)
      ? own(node?.content, field)?.id
      : own(node?.properties, field.slice("properties.".length))) ?? null
  );
}

/** What a command sets. Its events alone would leave out a value that it finds as it wants it, and would overwrite later. */
export function fieldsSetBy(site: Site, command: Command, events: readonly SiteEvent[]): NodeField[] {
  const target = typeof command.node === "string" ? byId(site, command.node) : undefined;
  const asked: Readonly<Record<string, readonly string[]>> = {
    RenameNode: [target && isNamedBySubject(target) ? "subject" : "name"],
    MoveNode: ["parent"],
    SetContent: ["body"],
    SetProperties: Object.keys(command.properties ?? {}).map(propertyField),
  };
  const all = [
    ...(target ? (own(asked, command.type) ?? []).map((field) => ({ node: target.id, field })) : []),
    ...events.flatMap(fieldsOfEvent),
  ];
  return [
    ...new Map(all.filter(({ node }) => !isProvisional(node)).map((one) => [baseKey(one), one])).values(),
  ];
}

export function fieldsOfEvent(event: SiteEvent): NodeField[] {
  if (!isNodeEvent(event)) return [];
  const { node } = event;
  if (event.type === "PropertiesSet")
    return Object.keys(event.to).map((name) => ({ node, field: propertyField(name) }));
  if (event.type === "ContentSet") return [{ node, field: event.slot }];
  return event.type === "NodeRenamed"
    ? [{ node, field: "name" }]
    : event.type === "NodeMoved"
      ? [{ node, field: "parent" }]
      : [];
}

/** Both sides' changes to a text, unless they touch the same lines. */
export function mergeTexts(base: string, theirs: string, ours: string): string | undefined {
  if (ours === theirs || theirs === base) return ours;
  if (ours === base) return theirs;
  const texts = [ours, base, theirs].map((text) => text.split(/\r?\n/));
  const [mine = []] = texts;
  const shortest = Math.min(...texts.map(({ length }) => length));
  let [head, tail] = [0, 0];
  while (head < shortest && texts.every((lines) => lines[head] === mine[head])) head += 1;
  while (head + tail < shortest && texts.every((lines) => lines.at(-1 - tail) === mine.at(-1 - tail)))
    tail += 1;
  const [a = [], o = [], b = []] = texts.map((lines) => lines.slice(head, lines.length - tail));
  if (Math.max(a.length, o.length, b.length) > MOST_LINES_TO_MERGE) return undefined;
  const regions = diff3Merge(a, o, b, { excludeFalseConflicts: true });
  if (regions.some(({ conflict }) => conflict)) return undefined;
  return [
    ...mine.slice(0, head),
    ...regions.flatMap(({ ok }) => ok ?? []),
    ...mine.slice(mine.length - tail),
  ].join("\n");
}
