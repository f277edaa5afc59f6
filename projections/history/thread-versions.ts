import { nodesChangedBy } from "../../domain/events/threads/whole-thread.ts";
import { evolveNode } from "../../domain/evolve.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { isLoggedNodeEvent } from "../node-rows.ts";
import { scan } from "../reading/paging.ts";
import type { RowReader } from "../runner/view-store.ts";
import { type HistoryRow, nodeIn, TAG } from "./history-row.ts";

// The event of a whole thread has one row, which holds the event's own message. The versions that it gives the
// other messages are not stored, but worked out when they are asked for.

const IDS_AT_ONCE = 200;

/** Where such an event put one of those messages, for listing a board as it was. */
export interface PlacingRow extends Required<Pick<HistoryRow, "placedIn" | "placedAs" | "placedAt">> {
  readonly key: string;
  readonly id: NodeId;
}

/** The row that the event would have for another of its messages, given that message's version before it. */
export function versionAfter(previous: HistoryRow, { key, logged }: HistoryRow): HistoryRow {
  if (!isLoggedNodeEvent(logged)) return previous;
  const old = nodeIn(previous);
  const node = evolveNode(old, logged.event, logged);
  return { key, logged, node, placedAt: node.parent === old?.parent ? previous.placedAt : key };
}

/** Brings each message's version up to a position, or to the end. One that is not known yet is read from its creation on. */
export async function catchUpMessages(
  rows: Pick<RowReader, "find">,
  versions: Map<NodeId, HistoryRow | undefined>,
  messages: readonly NodeId[],
  position?: number,
): Promise<void> {
  const below = position === undefined ? undefined : position + 1;
  for (let start = 0; start < messages.length; start += IDS_AT_ONCE) {
    const ids = new Set(messages.slice(start, start + IDS_AT_ONCE));
    const above = Math.min(...Array.from(ids, (id) => versions.get(id)?.key ?? 0));
    for await (const run of scan<HistoryRow>(rows, "events", {
      anyWord: [...ids].map(TAG.node),
      above,
      below,
    })) {
      for (const row of run) {
        if (!isLoggedNodeEvent(row.logged)) continue;
        const { event } = row.logged;
        for (const id of nodesChangedBy(event).filter((one) => ids.has(one))) {
          const previous = versions.get(id);
          if (previous && previous.key >= row.key) continue;
          versions.set(id, id === event.node ? row : previous && versionAfter(previous, row));
        }
      }
    }
  }
}
