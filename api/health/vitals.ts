import { setTimeout } from "node:timers/promises";
import { LosingEvents, type StoreName } from "../../commands/ports/store-faults.ts";
import type { Desk } from "../desk.ts";
import { type DiskSpace, diskSpaceOf } from "./disk.ts";
import { StuckViews } from "./stuck-views.ts";

const PROBE_MS = 1500;
const LOOK_EVERY_MS = 1000;

export interface Checkup {
  readonly stores: Readonly<Record<StoreName, "ok" | "unavailable">>;
  readonly stuckViews: readonly string[];
  /** Unknown without a data folder, which a site on servers may lack. */
  readonly disk?: DiskSpace;
  readonly losingEvents?: LosingEvents;
}

/** How a process and its stores are doing. `/health` and `/metrics` both tell what is found here. */
export class Vitals {
  readonly #desk: Desk;
  readonly #dataFolder: string | undefined;
  readonly #stuck = new StuckViews();
  #checking: Promise<Checkup> | undefined;

  constructor(desk: Desk, dataFolder: string | undefined, closing: AbortSignal) {
    this.#desk = desk;
    this.#dataFolder = dataFolder;
    const timer = setInterval(() => this.#stuckViews(), LOOK_EVERY_MS).unref();
    closing.addEventListener("abort", () => clearInterval(timer));
  }

  /** Anybody may ask, so all who ask at one time share one round of questions to the stores. */
  check(): Promise<Checkup> {
    this.#checking ??= this.#check().finally(() => {
      this.#checking = undefined;
    });
    return this.#checking;
  }

  async #check(): Promise<Checkup> {
    const { log, vault, viewStore } = this.#desk;
    const stateOf = (question: Promise<unknown>): Promise<"ok" | "unavailable"> =>
      answerOr(
        question.then(() => "ok" as const),
        "unavailable",
      );
    const retention = log.checkRetention?.().catch((fault: unknown) => fault);
    const [logState, vaultState, viewsState, fault, disk] = await Promise.all([
      stateOf(log.head()),
      stateOf(vault.records.get("site", "")),
      stateOf(viewStore.generations()),
      retention && answerOr(retention, undefined),
      this.#dataFolder === undefined ? undefined : answerOr(diskSpaceOf(this.#dataFolder), undefined),
    ]);
    return {
      stores: { log: logState, vault: vaultState, views: viewsState },
      stuckViews: this.#stuckViews(),
      disk,
      losingEvents: fault instanceof LosingEvents ? fault : undefined,
    };
  }

  #stuckViews(): string[] {
    return this.#stuck.look(this.#desk.views.status(), performance.now());
  }
}

/** A question that hangs counts as one that has failed. */
function answerOr<T, const Otherwise>(question: Promise<T>, otherwise: Otherwise): Promise<T | Otherwise> {
  return Promise.race([question.catch(() => otherwise), setTimeout(PROBE_MS, otherwise, { ref: false })]);
}
