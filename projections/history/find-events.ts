import { orThrow } from "../../domain/refusal.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import { tokensGiving } from "../../domain/rights/granting.ts";
import { type ShownEvent, showEvent } from "../../domain/rights/reading-events.ts";
import { type NodeId, ROOT } from "../../domain/tree/node.ts";
import { type Scan, scan } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import type { RowReader } from "../runner/view-store.ts";
import { type HistoryRow, TAG } from "./history-row.ts";
import { parseMoment } from "./moment.ts";
import { positionAt } from "./times.ts";

export interface AuditFilter {
  readonly node?: NodeId;
  /** Events whose node was at or under this one when they happened. */
  readonly under?: NodeId;
  readonly actor?: string;
  readonly type?: string;
  readonly job?: string;
  readonly key?: string;
  /** Positions, both included. */
  readonly from?: number;
  readonly to?: number;
  /** Include members' posts and chat. */
  readonly posts?: boolean;
}

/** A period as people give it, by positions or ISO times, as its first and last position. */
export function boundsOf(
  reading: Reading,
  period: { readonly from?: string; readonly to?: string },
): Promise<Pick<AuditFilter, "from" | "to">> {
  const from = period.from === undefined ? undefined : orThrow(parseMoment("from", period.from));
  const to =
    period.to === undefined ? undefined : orThrow(parseMoment("to", period.to, { endsPeriod: true }));
  const justBefore = (time: string): string => new Date(Date.parse(time) - 1).toISOString();
  return reading.view("history", async (rows) => ({
    from: typeof from === "string" ? (await positionAt(rows, justBefore(from))) + 1 : from,
    to: typeof to === "string" ? await positionAt(rows, to) : to,
  }));
}

/** The query for a filter, or nothing if the caller is a sysop nowhere. */
function scanOf(reading: Reading, filter: AuditFilter): Scan | undefined {
  const { node, under, actor, type, job, key, from = 1, to, posts } = filter;
  const tags = [
    node && TAG.node(node),
    under && under !== ROOT && TAG.under(under),
    actor && TAG.actor(actor),
    type && TAG.type(type),
    job && TAG.job(job),
    key && TAG.apiKey(key),
    !posts && TAG.edit,
  ];
  const words = tags.flatMap((text) => (text ? { text } : []));
  // This only narrows the search to events that the caller may have a right to. `showEvent` decides.
  const anyWord = isAdministrator(reading) ? undefined : tokensGiving(reading, "sysop").map(TAG.token);
  if (anyWord?.length === 0) return undefined;
  return { words, anyWord, above: from - 1, below: to === undefined ? undefined : to + 1 };
}

/** Every event that passes the filter and that the caller may read. */
export async function* eventsOf(
  reading: Reading,
  rows: RowReader,
  filter: AuditFilter,
  { descending = false, first }: { readonly descending?: boolean; readonly first?: number } = {},
): AsyncGenerator<ShownEvent> {
  const query = scanOf(reading, filter);
  if (!query) return;
  for await (const run of scan<HistoryRow>(rows, "events", { ...query, descending }, first)) {
    for (const { logged } of run) {
      const shown = showEvent(reading, logged, "sysop");
      if (shown) yield shown;
    }
  }
}
