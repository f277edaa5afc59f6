import { setTimeout } from "node:timers/promises";
import { first, firstValueFrom, of, timeout } from "rxjs";
import { Unavailable } from "../../commands/ports/store-faults.ts";
import { Refused, refuse } from "../../domain/refusal.ts";
import type { ViewStatus } from "../resources.ts";
import type { GenerationRunner, ViewTools } from "./generation-runner.ts";
import type { View } from "./view.ts";
import { ViewRunner } from "./view-runner.ts";
import { GenerationGone, type RowReader } from "./view-store.ts";

const ALIGN_EVERY_MS = 250;
const ALIGN_IN_REBUILD_MS = 25;
export const QUERY_PATIENCE_MS = 5000;
/** For work that has no caller on the line. Timers hold no more than this. */
export const ENDLESS_PATIENCE_MS = 2 ** 31 - 1;

export interface Wait {
  /** The view must have reached this position. */
  readonly position: number;
  readonly patienceMs: number;
}

/** All the views of a site: runs them, rebuilds them, and lets queries wait for them. */
export class Views {
  readonly #tools: ViewTools;
  readonly #runners: ReadonlyMap<string, ViewRunner>;
  readonly #closing = new AbortController();
  #aligning: Promise<unknown> = Promise.resolve();

  constructor(views: readonly View[], tools: ViewTools) {
    this.#tools = tools;
    this.#runners = new Map(views.map((view) => [view.name, new ViewRunner(view, tools)]));
  }

  get names(): string[] {
    return [...this.#runners.keys()];
  }

  async start(): Promise<void> {
    await this.#align({ starting: true });
    void this.#keepAligned();
  }

  status(): ViewStatus[] {
    return Array.from(this.#runners.values(), (runner) => runner.status());
  }

  /** Runs a query once the view is far enough, and again if a rebuild switches over under it. */
  async read<T>(name: string, wait: Wait, query: (rows: RowReader) => Promise<T>): Promise<T> {
    const deadline = Date.now() + wait.patienceMs;
    do {
      const live = this.#runners.get(name)?.live;
      if (!live) break;
      try {
        if (!(await reached(live, wait.position, deadline))) break;
        return await query(live.reader);
      } catch (error) {
        if (!(error instanceof GenerationGone)) throw error;
        await this.#align();
      }
    } while (Date.now() < deadline);
    const detail = `The view "${name}" has not caught up with the log. Try again shortly; /views shows its state.`;
    throw new Refused(refuse("views-behind", detail));
  }

  /** Resolves once every view has reached the position. */
  async reach(wait: Wait): Promise<void> {
    await Promise.all(this.names.map((name) => this.read(name, wait, async () => undefined)));
  }

  /** Once every generation that may hold erased text has got past the erasure, cleans the store's files. */
  async scrub(position: number): Promise<void> {
    await this.#align();
    await this.rebuilt();
    for (const { view } of this.#runners.values()) {
      if (!view.holdsContent) continue;
      await this.read(view.name, { position, patienceMs: ENDLESS_PATIENCE_MS }, async () => undefined);
      await this.#tools.store.scrub(view.name);
    }
  }

  /** Begins to fill a new generation of each view named, beside the live one. */
  async rebuild(names: readonly string[]): Promise<void> {
    for (const name of names) {
      const runner = this.#runners.get(name);
      if (runner && runner.status().state !== "rebuilding") await this.#tools.store.create(runner.view);
    }
    await this.#align();
  }

  /** Resolves once no view is being rebuilt. */
  async rebuilt(onProgress?: (status: ViewStatus[]) => void): Promise<ViewStatus[]> {
    while (this.#isRebuilding()) {
      onProgress?.(this.status());
      await setTimeout(ALIGN_IN_REBUILD_MS);
      await this.#align();
    }
    return this.status();
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await this.#aligning;
    await Promise.all(Array.from(this.#runners.values(), (runner) => runner.stop()));
  }

  #isRebuilding(): boolean {
    return this.status().some(({ state }) => state === "rebuilding");
  }

  #align(options?: { starting: boolean }): Promise<void> {
    const work = this.#aligning.then(async () => {
      if (this.#closing.signal.aborted) return;
      const generations = await this.#tools.store.generations();
      for (const runner of this.#runners.values()) await runner.align(generations, options);
    });
    this.#aligning = work.catch(() => undefined);
    return work;
  }

  async #keepAligned(): Promise<void> {
    const { signal } = this.#closing;
    while (!signal.aborted) {
      // A store that is down shows in the runners' faults and in /health. The next round tries again.
      await setTimeout(this.#isRebuilding() ? ALIGN_IN_REBUILD_MS : ALIGN_EVERY_MS, undefined, { signal })
        .then(() => this.#align())
        .catch(() => undefined);
    }
  }
}

/** `false` if the deadline passes first, or the view has failed short of the position. */
async function reached(runner: GenerationRunner, position: number, deadline: number): Promise<boolean> {
  if (runner.standing$.value.position >= position) return true;
  runner.hurry(position);
  const standing = await firstValueFrom(
    runner.standing$.pipe(
      first((now) => now.position >= position || now.fault !== undefined),
      timeout({ first: Math.max(1, deadline - Date.now()), with: () => of(runner.standing$.value) }),
    ),
  );
  if (standing.position >= position) return true;
  if (standing.fault instanceof Unavailable || standing.fault instanceof GenerationGone) throw standing.fault;
  return false;
}
