import { messageOf } from "../../commands/ports/store-faults.ts";
import type { ViewStatus } from "../resources.ts";
import { GenerationRunner, type ViewTools } from "./generation-runner.ts";
import type { View } from "./view.ts";
import { type Generation, GenerationGone } from "./view-store.ts";

/**
 * A rebuild switches over once it has all that the log held when it began, and is this near the head.
 * Queries wait for the rest as usual. Nearness alone is not enough: a few large texts can take seconds.
 */
const NEAR_ENOUGH = 500;

/**
 * Keeps one view in step with what the store says of its generations. The store is the only record
 * of a rebuild, so one that was begun by a process that has died is finished by any other.
 */
export class ViewRunner {
  readonly view: View;
  live: GenerationRunner | undefined;
  #next: GenerationRunner | undefined;
  #outdated = false;
  readonly #tools: ViewTools;

  constructor(view: View, tools: ViewTools) {
    this.view = view;
    this.#tools = tools;
  }

  /** `all` are the generations of every view. Calls must not overlap. */
  async align(all: readonly Generation[], { starting = false } = {}): Promise<void> {
    const mine = all.filter(({ view }) => view === this.view.name);
    let live = mine.findLast((generation) => generation.live);
    // A process with newer code has taken the view over. Taking it back would start a tug of war.
    this.#outdated = !starting && live !== undefined && live.version > this.view.version;
    if (this.#outdated) return this.stop();
    if (live?.version !== this.view.version || (starting && !(await this.#isOfThisLog(live)))) {
      live = await this.#tools.store.create(this.view);
      await this.#tools.store.promote(live.view, live.number);
    }

    const { number, version } = live;
    const next = mine.findLast((other) => other.number > number && other.version === version);
    const old = [this.live, this.#next];
    const runnerOf = (generation: Generation): GenerationRunner =>
      old.find((runner) => runner?.number === generation.number) ??
      new GenerationRunner(this.view, generation, this.#tools);
    this.live = runnerOf(live);
    this.#next = next && runnerOf(next);
    for (const runner of old) if (runner !== this.live && runner !== this.#next) await runner?.stop();
    this.live.run();
    this.#next?.run();
    await this.#switchOver();
  }

  status(): ViewStatus {
    const { name } = this.view;
    const { position = 0, fault } = this.live?.standing$.value ?? {};
    const lag = Math.max(0, this.#tools.stream.head.position - position);
    const next = this.#next?.standing$.value;
    const problem = this.#outdated
      ? "A newer version of the program runs this view."
      : (fault ?? next?.fault);
    if (problem && !(problem instanceof GenerationGone)) {
      return { name, position, lag, state: "failed", error: messageOf(problem) };
    }
    return next
      ? { name, position, lag, state: "rebuilding", rebuilt: next.position }
      : { name, position, lag, state: "live" };
  }

  async stop(): Promise<void> {
    const running = [this.live, this.#next];
    this.live = undefined;
    this.#next = undefined;
    await Promise.all(running.map((runner) => runner?.stop()));
  }

  async #switchOver(): Promise<void> {
    const [old, next] = [this.live, this.#next];
    if (!next) return;
    const { position, fault } = next.standing$.value;
    const head = this.#tools.stream.head.position;
    next.hurry(head);
    if (fault || position < next.headAtStart || head - position > NEAR_ENOUGH) return;
    await this.#tools.store.promote(this.view.name, next.number);
    this.live = next;
    this.#next = undefined;
    await old?.stop();
  }

  /** Views left over from before a restore, or from another site, must not be built upon. */
  async #isOfThisLog({ checkpoint }: Generation): Promise<boolean> {
    return (await this.#tools.stream.hashAt(checkpoint.position)) === checkpoint.hash;
  }
}
