import { type Reading, rowsOf } from "../reading/reading.ts";
import type { ActivityResource } from "../resources.ts";
import { type AuditFilter, eventsOf } from "./find-events.ts";

/** A chart is not worth reading a whole long history for. */
const MOST_EVENTS = 50_000;
const MINUTE = 60_000;
const WIDTHS = [1, 5, 15, 60, 360, 1440, 7 * 1440, 30 * 1440, 365 * 1440].map((minutes) => minutes * MINUTE);

/** Changes over time, in at most `most` periods of a round length, which start on UTC boundaries. */
export async function activityOf(
  reading: Reading,
  filter: AuditFilter,
  most: number,
): Promise<ActivityResource> {
  const changes: { time: number; change: string; events: number }[] = [];
  let seen = 0;
  for await (const { logged } of eventsOf(reading, rowsOf(reading, "history"), filter, {
    descending: true,
  })) {
    const last = changes.at(-1);
    if (last?.change === logged.change) last.events += 1;
    else changes.push({ time: Date.parse(logged.at), change: logged.change, events: 1 });
    if (++seen > MOST_EVENTS) break;
  }

  // The latest change need not bear the latest time: a clock may have been wrong.
  const times = changes.map(({ time }) => time).sort((a, b) => a - b);
  const [oldest = 0, newest = 0] = [times[0], times.at(-1)];
  const countFor = (width: number): number => Math.floor(newest / width) - Math.floor(oldest / width) + 1;
  const width = WIDTHS.find((one) => countFor(one) <= most) ?? Math.max(...WIDTHS);
  const start = Math.floor(oldest / width) * width;
  const items = Array.from({ length: changes.length > 0 ? countFor(width) : 0 }, (_, index) => ({
    from: new Date(start + index * width).toISOString(),
    changes: 0,
    events: 0,
  }));
  for (const { time, events } of changes) {
    const item = items[Math.floor((time - start) / width)];
    if (item) Object.assign(item, { changes: item.changes + 1, events: item.events + events });
  }
  return { items, seconds: width / 1000, complete: seen <= MOST_EVENTS };
}
