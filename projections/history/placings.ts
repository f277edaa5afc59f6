import type { LoggedEvent } from "../../domain/change.ts";
import { entryOf, type NodeId } from "../../domain/tree/node.ts";
import { scan } from "../reading/paging.ts";
import { type Reading, rowsOf } from "../reading/reading.ts";
import type { HistoryRow } from "./history.ts";

/** The events that put a node in a place: its creation and its moves, whoever may read them. */
export async function placingsOf(reading: Reading, node: NodeId): Promise<LoggedEvent[]> {
  const placings: LoggedEvent[] = [];
  const query = { where: { entry: entryOf(node) } };
  for await (const run of scan<HistoryRow>(rowsOf(reading, "history"), "events", query)) {
    placings.push(...run.flatMap(({ placedIn, logged }) => (placedIn ? logged : [])));
  }
  return placings;
}
