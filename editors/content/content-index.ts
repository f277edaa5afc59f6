import { hash } from "node:crypto";
import { type EventOf, isNodeEvent, type SiteEvent } from "../../domain/events.ts";
import type { JsonObject } from "../../domain/json.ts";
import { appIdOf, entryOf, type NodeId } from "../../domain/tree/node.ts";
import type { View } from "../../projections/runner/view.ts";
import { equalityKey } from "./model/compare.ts";
import { CONTENT_APP, PRIMARY_TYPE, propertyOf } from "./model/properties.ts";

export interface IndexRow {
  readonly key: number;
  readonly id: NodeId;
  /** The row's words again, since those cannot be read back when one property changes. */
  readonly terms: readonly string[];
  readonly words?: readonly string[];
}

/**
 * Finds content nodes by the value of any property, and so by type and UUID too. It only narrows a
 * query down: each node that it names is then tested in full.
 */
export const contentIndex: View = {
  name: "content",
  version: 1,
  collections: { nodes: { key: "number", words: true } },

  async project(rows, events) {
    const nodes = rows.collection<IndexRow>("nodes");
    const mine = events.map(({ event }) => event).filter(changesProperties);
    await nodes.load(mine.flatMap(({ type, node }) => (type === "PropertiesSet" ? entryOf(node) : [])));
    for (const event of mine) {
      const key = entryOf(event.node);
      if (event.type === "NodePurged") {
        nodes.remove(key);
        continue;
      }
      const set = event.type === "NodeCreated" ? { [PRIMARY_TYPE]: null, ...event.properties } : event.to;
      const terms = withProperties(nodes.get(key)?.terms ?? [], set);
      nodes.put({ key, id: event.node, terms, words: terms });
    }
  },
};

export function changesProperties(
  event: SiteEvent,
): event is EventOf<"NodeCreated" | "PropertiesSet" | "NodePurged"> {
  const fits = event.type === "NodeCreated" || event.type === "PropertiesSet" || event.type === "NodePurged";
  return fits && isNodeEvent(event) && appIdOf(event.node) === CONTENT_APP;
}

/** The word under which a node is filed if this property has this value. */
export function termOf(property: string, value: string): string {
  return digest(property) + digest(equalityKey(value));
}

function withProperties(terms: readonly string[], set: JsonObject): string[] {
  const names = Object.keys(set);
  const replaced = terms.length > 0 ? names.map(digest) : [];
  const kept = terms.filter((term) => !replaced.some((start) => term.startsWith(start)));
  const added = names.flatMap(
    (name) => propertyOf(set, name)?.values.map((value) => termOf(name, value)) ?? [],
  );
  return [...new Set([...kept, ...added])];
}

function digest(text: string): string {
  return hash("sha1", text).slice(0, 12);
}
