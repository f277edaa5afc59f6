import type { LoggedEvent } from "../domain/change.ts";
import { nodesChangedBy } from "../domain/events/threads/whole-thread.ts";
import { isNodeEvent, type NodeEvent } from "../domain/events.ts";
import { evolveNode } from "../domain/evolve.ts";
import { entryOf, type Node } from "../domain/tree/node.ts";
import type { CollectionDraft } from "./runner/view.ts";

/** A node as a row. Its key is its entry number, so new rows go at the end of the store's index. */
export type NodeRow = Node & { readonly key: number };

export type LoggedNodeEvent = LoggedEvent & { readonly event: NodeEvent };

export function isLoggedNodeEvent(logged: LoggedEvent): logged is LoggedNodeEvent {
  return isNodeEvent(logged.event);
}

/** The keys of the rows that the events change, as opposed to make. */
export function editedIn(events: readonly LoggedNodeEvent[]): number[] {
  return events
    .filter(({ event }) => event.type !== "NodeCreated")
    .flatMap(({ event }) => nodesChangedBy(event).map(entryOf));
}

/**
 * Keeps a row for each node that `events` create, until it is purged. Events about other nodes are
 * passed over. `finish` adds a view's own fields to the node's new state.
 */
export async function foldNodes<R extends NodeRow>(
  rows: CollectionDraft<R>,
  events: readonly LoggedNodeEvent[],
  finish: (row: R, logged: LoggedNodeEvent, old: R | undefined) => R = (row) => row,
): Promise<void> {
  await rows.load(editedIn(events));
  for (const logged of events) {
    for (const key of nodesChangedBy(logged.event).map(entryOf)) {
      const old = rows.get(key);
      if (!old && logged.event.type !== "NodeCreated") continue;
      const row = finish(Object.assign(evolveNode(old, logged.event, logged), { key }) as R, logged, old);
      if (row.status === "purged") rows.remove(key);
      else rows.put(row);
    }
  }
}
