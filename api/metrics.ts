import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Command } from "../commands/decision.ts";
import type { Desk } from "./desk.ts";
import type { Feed } from "./feed/feed.ts";
import { addHealthGauges } from "./health/gauges.ts";
import type { Vitals } from "./health/vitals.ts";

/** One process's figures, for Prometheus. */
export class Metrics {
  readonly registry = new Registry();
  // Plain counts, read at each scrape: labelling a counter costs more than deciding a command does.
  readonly #commands = new Map<string, number>();
  readonly #refusals = new Map<string, number>();

  constructor({ writer, views, replica }: Desk, feed: Feed, vitals: Vitals) {
    const registers = [this.registry];
    collectDefaultMetrics({ register: this.registry });
    const counter = (name: string, help: string, label: string, counts: Map<string, number>): Counter =>
      new Counter({
        name,
        help,
        registers,
        labelNames: [label],
        collect() {
          this.reset();
          for (const [value, count] of counts) this.inc({ [label]: value }, count);
        },
      });
    counter("sysop_commands_total", "Commands accepted, by type.", "type", this.#commands);
    counter("sysop_refusals_total", "Requests refused, by code.", "code", this.#refusals);

    const appends = new Histogram({
      name: "sysop_append_seconds",
      help: "The time for a group of changes to become durable.",
      buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
      registers,
    });
    writer.appended$.subscribe((seconds) => appends.observe(seconds));

    const gauge = (name: string, help: string, read: () => number): Gauge =>
      new Gauge({
        name,
        help,
        registers,
        collect() {
          this.set(read());
        },
      });
    gauge(
      "sysop_log_position",
      "The head of the log, as this process knows it.",
      () => replica.head.position,
    );
    gauge("sysop_subscribers", "Open event streams.", () => feed.subscribers);
    new Gauge({
      name: "sysop_view_lag_events",
      help: "How far each view is behind the log.",
      labelNames: ["view"],
      registers,
      collect() {
        for (const { name, lag } of views.status()) this.set({ view: name }, lag);
      },
    });
    addHealthGauges(this.registry, vitals, views.names);
  }

  accepted(commands: readonly Command[]): void {
    for (const { type } of commands) this.#commands.set(type, (this.#commands.get(type) ?? 0) + 1);
  }

  refused(code: string): void {
    this.#refusals.set(code, (this.#refusals.get(code) ?? 0) + 1);
  }
}
