import type { NodeCreated, NodeEvent } from "../../domain/events.ts";
import type { JsonObject } from "../../domain/json.ts";
import { reaches } from "../../domain/rights/levels.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { contentWords, propertiesSentence } from "../../domain/wording.ts";
import type { PastTree } from "./past-tree.ts";

const HIDDEN_PLACE = "a place that you cannot see";

/** What a sentence can call things, as far as the reader may know them. */
export interface Names {
  /** The event's node. */
  readonly node: string;
  account(id: string): string;
}

export async function nodeSentence(
  event: NodeEvent,
  { data, logged }: ShownEvent,
  tree: PastTree,
  { node: it, account }: Names,
): Promise<string> {
  const at = (id: NodeId | null | undefined): Promise<string> => placeName(tree, id);
  switch (event.type) {
    case "NodeCreated":
      return event.parent ? creationSentence(event, it, await at(event.parent)) : "Founded the site";
    case "NodeRenamed":
      return `Renamed ${event.from} to ${event.to}`;
    case "PropertiesSet": {
      const kind = tree.kinds.get(tree.site.nodes.get(event.node)?.kind ?? "");
      return propertiesSentence(kind, data.to as JsonObject, it);
    }
    case "ContentSet":
      if (event.fallback) return `Put an earlier version of ${it} in place of an erased one`;
      return `${event.to ? "Changed" : "Removed"} the ${contentWords(event.slot)} of ${it}`;
    case "NodeMoved":
      if (event.from.parent === event.to.parent) return `Reordered ${it} in ${await at(event.to.parent)}`;
      return `Moved ${it} from ${await at(data.from ? event.from.parent : null)} to ${await at(event.to.parent)}`;
    case "TokenSet":
      if (event.from.private !== event.to.private) {
        return `Made ${it} ${event.to.private ? "private" : "open"}`;
      }
      return event.to.token ? `Put token ${event.to.token} on ${it}` : `Took the token off ${it}`;
    case "NodeDeleted":
      return `Deleted ${it} from ${await at(event.parent)}`;
    case "NodeUnlinked":
      return `Unlinked ${it} from ${await at(event.parent)}`;
    case "NodeRestored":
      return `Restored ${it} to ${await at(event.parent)}`;
    case "NodePurged":
      return `Purged ${it}`;
    case "NodeLocked":
      return `Locked ${it}${event.lock.deep ? " and all under it" : ""}`;
    case "NodeUnlocked":
      return event.lock.holder === logged.actor
        ? `Unlocked ${it}`
        : `Broke the lock of ${account(event.lock.holder)} on ${it}`;
  }
}

function creationSentence(event: NodeCreated, it: string, place: string): string {
  if (event.target) return `Linked ${event.name} into ${place}`;
  if (event.content?.author) return `Imported ${it} into ${place}`;
  if (event.naming === "subject") return `Posted ${it} in ${place}`;
  const made = `the ${event.kind} ${event.name}`;
  return event.copyOf ? `Copied ${made} to ${place}` : `Created ${made} in ${place}`;
}

async function placeName(tree: PastTree, id: NodeId | null | undefined): Promise<string> {
  const place = id ? await tree.load(id) : undefined;
  if (!place || !reaches(tree.maskOn(place), "viewer")) return HIDDEN_PLACE;
  return tree.pathOf(place) ?? (place.name || HIDDEN_PLACE);
}
