import type { DescriptorOf } from "../../domain/events.ts";
import type { ShownEvent } from "../../domain/rights/reading-events.ts";
import { everyItem, firstPage, keyAt, type Paging } from "../reading/paging.ts";
import type { Reading } from "../reading/reading.ts";
import type { AuditEntry, List } from "../resources.ts";
import type { RowReader } from "../runner/view-store.ts";
import { auditEntry } from "./audit-entry.ts";
import { type AuditFilter, eventsOf } from "./find-events.ts";
import { Versions } from "./versions.ts";

/** A page shows no more of one change than this. An export has all of it. */
const EVENTS_SHOWN = 100;

/** Changes, newest first, each with the first `shown` of its events that pass the filter. */
export function listAudit(
  reading: Reading,
  filter: AuditFilter,
  paging: Paging,
  descriptorOf: DescriptorOf,
  shown = EVENTS_SHOWN,
): Promise<List<AuditEntry>> {
  const before = keyAt(paging.cursor, "number");
  const to = before === undefined ? filter.to : Math.min(before - 1, filter.to ?? before);
  return reading.view("history", async (rows) => {
    const changes = await changesOf(reading, rows, { ...filter, to }, paging.limit + 1, shown);
    const { items, next } = firstPage(changes, paging.limit, ([first]) => Number(first?.logged.change));
    const versions = new Versions(rows);
    const entryOf = (events: ShownEvent[]): Promise<AuditEntry> =>
      auditEntry(
        reading,
        versions,
        { events: events.slice(0, shown), more: events.length > shown },
        descriptorOf,
      );
    return { items: await Promise.all(items.map(entryOf)), next };
  });
}

/** Up to `most` entries, each with all its events. */
export async function* auditTrail(
  reading: Reading,
  filter: AuditFilter,
  descriptorOf: DescriptorOf,
  most = Number.POSITIVE_INFINITY,
): AsyncGenerator<AuditEntry> {
  let count = 0;
  const pageAt = (paging: Paging) =>
    listAudit(reading, filter, paging, descriptorOf, Number.POSITIVE_INFINITY);
  for await (const entry of everyItem(Math.min(most, 20), pageAt)) {
    yield entry;
    if (++count === most) return;
  }
}

/** A change of more than `shown` events is not read to its end: its opening is fetched, and the rest skipped. */
async function changesOf(
  reading: Reading,
  rows: RowReader,
  filter: AuditFilter,
  most: number,
  shown: number,
): Promise<ShownEvent[][]> {
  const changes: ShownEvent[][] = [];
  for await (const found of eventsOf(reading, rows, filter, { descending: true, first: most + 1 })) {
    const current = changes.at(-1);
    if (current?.[0]?.logged.change !== found.logged.change) {
      if (changes.push([found]) === most) break;
    } else if (current.unshift(found) > shown) {
      const start = Number(found.logged.change);
      const whole = {
        ...filter,
        from: Math.max(start, filter.from ?? 1),
        to: current.at(-1)?.logged.position,
      };
      current.length = 0;
      for await (const opening of eventsOf(reading, rows, whole, { first: shown + 1 })) {
        if (current.push(opening) > shown) break;
      }
      const older = await changesOf(
        reading,
        rows,
        { ...filter, to: start - 1 },
        most - changes.length,
        shown,
      );
      return [...changes, ...older];
    }
  }
  return changes;
}
