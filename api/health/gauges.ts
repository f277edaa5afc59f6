import { Gauge, type Registry } from "prom-client";
import type { Checkup, Vitals } from "./vitals.ts";

/** What `/health` says, as figures. A scrape collects them all at once, so they share one checkup. */
export function addHealthGauges(registry: Registry, vitals: Vitals, views: readonly string[]): void {
  const gauge = (
    name: string,
    help: string,
    labelNames: string[],
    fill: (gauge: Gauge, found: Checkup) => void,
  ): Gauge =>
    new Gauge({
      name,
      help,
      labelNames,
      registers: [registry],
      async collect() {
        fill(this, await vitals.check());
      },
    });
  /** A figure that is not known is left out, since 0 would be a statement. */
  const figure = (
    name: string,
    help: string,
    read: (found: Checkup) => number | boolean | undefined,
  ): Gauge =>
    gauge(name, help, [], (own, found) => {
      const value = read(found);
      if (value === undefined) own.remove();
      else own.set(Number(value));
    });

  gauge("sysop_store_up", "1 if the store answers in time.", ["store"], (own, { stores }) => {
    for (const [store, state] of Object.entries(stores)) own.set({ store }, Number(state === "ok"));
  });
  gauge("sysop_view_stuck", "1 if the view has failed, or stands still.", ["view"], (own, { stuckViews }) => {
    for (const view of views) own.set({ view }, Number(stuckViews.includes(view)));
  });
  figure("sysop_disk_free_bytes", "The room on the data folder's disk.", ({ disk }) => disk?.freeBytes);
  figure("sysop_disk_nearly_full", "1 if that disk is nearly full.", ({ disk }) => disk?.isNearlyFull);
  figure(
    "sysop_log_losing_events",
    "1 if the log's stream is set to hide events.",
    (found) => !!found.losingEvents,
  );
}
