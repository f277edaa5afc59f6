import type { LoggedEvent } from "../../domain/change.ts";
import { nodeOf } from "../../domain/events.ts";
import type { Node } from "../../domain/tree/node.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import type { Reading } from "../reading/reading.ts";
import type { HistoryRow } from "./history-row.ts";
import { TAG } from "./history-row.ts";

const MOST_HOLDERS = 50;

/** The events that made something under an alias, or under the first part of one. The earliest comes first. */
export async function madeUnderAlias(reading: Reading, alias: string): Promise<LoggedEvent["event"][]> {
  const words = [{ text: TAG.alias(alias) }];
  const rows = await reading.view("history", (all) =>
    all.find<HistoryRow>("events", { words, limit: MOST_HOLDERS }),
  );
  return rows.map(({ logged }) => logged.event);
}

/** The nodes that have an alias, whoever may see them and whatever has become of them. */
export async function nodesAliased(reading: Reading, alias: string): Promise<Node[]> {
  return nodesOf(
    reading.site,
    (await madeUnderAlias(reading, alias)).flatMap((event) => nodeOf(event) ?? []),
  );
}
