import { setImmediate } from "node:timers/promises";
import type { LoggedEvent } from "../../domain/change.ts";
import { nodesChangedBy } from "../../domain/events/threads/whole-thread.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { isLoggedNodeEvent } from "../node-rows.ts";
import { scan } from "../reading/paging.ts";
import { type Reading, rowsOf } from "../reading/reading.ts";
import type { RowReader } from "../runner/view-store.ts";
import { type HistoryRow, nodeIn, TAG } from "./history-row.ts";
import type { PlacingRow } from "./thread-versions.ts";

/** The events that put a message in a place: its creation and its moves, whoever may read them. */
export async function placingsOf(reading: Reading, message: NodeId): Promise<LoggedEvent[]> {
  const placings: LoggedEvent[] = [];
  const query = { words: [{ text: TAG.node(message) }] };
  for await (const run of scan<HistoryRow>(rowsOf(reading, "history"), "events", query)) {
    for (const { placedIn, logged } of run) {
      if (placedIn && isLoggedNodeEvent(logged) && nodesChangedBy(logged.event).includes(message))
        placings.push(logged);
    }
  }
  return placings;
}

/** Every time that a node was put in a parent, in the order of the keys that it was given there, in runs. */
export async function* placingsIn(
  rows: RowReader,
  parent: NodeId,
  after?: string,
  first = 1000,
): AsyncGenerator<Pick<PlacingRow, "id" | "placedAt">[]> {
  // "!" sorts after the space that ends an order key, and before all that can go on with one.
  for (
    let above = after && `${after}!`, limit = first;
    ;
    limit = Math.max(limit, Math.min(limit * 4, 1000))
  ) {
    const query = { where: { placedIn: parent }, sort: "placedAs", above, limit };
    const [own, along] = await Promise.all([
      rows.find<HistoryRow>("events", query),
      rows.find<PlacingRow>("placings", query),
    ]);
    const found = [
      ...own.map((row) => ({ id: nodeIn(row)?.id ?? "", placedAs: row.placedAs ?? "", placedAt: row.key })),
      ...along,
    ];
    const run = found.sort((a, b) => (a.placedAs < b.placedAs ? -1 : 1)).slice(0, limit);
    yield run;
    if (run.length < limit) return;
    above = run.at(-1)?.placedAs;
    await setImmediate();
  }
}
