import { setImmediate } from "node:timers/promises";
import { BehaviorSubject, filter, firstValueFrom, merge, Subject, type Subscription, timer } from "rxjs";
import { type Batch, type ChangeStream, follow } from "../../commands/ports/change-stream.ts";
import type { Vault } from "../../commands/ports/vault.ts";
import { type Projected, projectBatch } from "./project-batch.ts";
import { REMEMBERED_VIEWS, RememberedRows } from "./remembered-rows.ts";
import type { View } from "./view.ts";
import type { RowReader } from "./view-store.ts";
import { type Generation, GenerationGone, type GenerationStore, type ViewStore } from "./view-store.ts";

/** While nobody waits for a view, changes gather this long, so that one commit serves many. */
const GATHER_MS = 100;
/** While they pour in at this many for each such wait, they gather for several: a larger commit costs less for each. */
const [POURING_FROM, MOST_WAITS] = [20, 5];
/** This many wait no longer, since the rows of a larger batch live so long that they are dear to collect. */
const ENOUGH_GATHERED = 250;
const BATCH_SIZE = 1000;

export interface ViewTools {
  readonly stream: ChangeStream;
  readonly store: ViewStore;
  readonly vault: Vault;
}

/** Where a generation stands, and the fault that has stopped it there, if one has. */
export interface RunnerState {
  readonly position: number;
  readonly fault?: unknown;
}

/** Feeds one generation of one view. Any number of processes may do so at once. */
export class GenerationRunner {
  readonly number: number;
  /** Where the log ended when this process took the generation up. */
  readonly headAtStart: number;
  readonly rows: GenerationStore;
  /** The same rows, for queries. */
  readonly reader: RowReader;
  readonly standing$: BehaviorSubject<RunnerState>;
  readonly #view: View;
  readonly #tools: ViewTools;
  readonly #wanted$ = new Subject<void>();
  #wanted = 0;
  #subscription: Subscription | undefined;
  #working: Promise<unknown> = Promise.resolve();

  constructor(view: View, generation: Generation, tools: ViewTools) {
    this.number = generation.number;
    this.headAtStart = tools.stream.head.position;
    this.rows = tools.store.open(view, generation.number);
    this.reader = REMEMBERED_VIEWS.has(view.name)
      ? new RememberedRows(this.rows, () => this.standing$.value.position)
      : this.rows;
    this.standing$ = new BehaviorSubject<RunnerState>({ position: generation.checkpoint.position });
    this.#view = view;
    this.#tools = tools;
  }

  /** Starts, or starts again after a fault. The fault shows until a batch has gone through. */
  run(): void {
    if (this.#subscription && !this.#subscription.closed) return;
    const project = (batch: Batch, after: number): Promise<number> => {
      const work = this.#project(batch, after);
      this.#working = work.catch(() => undefined);
      return work;
    };
    const start = this.standing$.value.position;
    const pace = { size: BATCH_SIZE, before: (position: number) => this.#gather(position) };
    this.#subscription = follow(this.#tools.stream, start, project, pace)
      .pipe(filter((_, index) => index > 0))
      .subscribe({
        next: (position) => this.standing$.next({ position }),
        error: (fault) => this.standing$.next({ position: this.standing$.value.position, fault }),
      });
  }

  /** Somebody waits for this position, so there is to be no gathering before it. */
  hurry(position: number): void {
    this.#wanted = Math.max(this.#wanted, position);
    this.#wanted$.next();
  }

  async stop(): Promise<void> {
    this.#subscription?.unsubscribe();
    this.#wanted$.next();
    this.standing$.next({ ...this.standing$.value, fault: new GenerationGone() });
    await this.#working;
  }

  async #gather(position: number): Promise<void> {
    const { stream } = this.#tools;
    const isUrgent = (): boolean =>
      this.#wanted > position ||
      stream.head.position - position >= ENOUGH_GATHERED ||
      this.#subscription?.closed === true;
    // An embedded store never yields by itself, and requests must get their turn between batches.
    if (isUrgent()) return setImmediate();
    for (let waits = 0; waits < MOST_WAITS && !isUrgent(); waits += 1) {
      const before = stream.head.position;
      await firstValueFrom(merge(timer(GATHER_MS), this.#wanted$));
      if (stream.head.position - before < POURING_FROM) return;
    }
  }

  /** The position at which the generation then stands. */
  async #project(batch: Batch, after: number): Promise<number> {
    if (this.#subscription?.closed) return after;
    let projected: Projected;
    try {
      projected = await projectBatch(this.#view, this.rows, batch, this.#tools);
    } catch (fault) {
      // If another runner has got ahead, this one read rows from the future. That is no fault.
      const checkpoint = await this.#checkpoint();
      if (checkpoint === after) throw fault;
      return checkpoint;
    }
    const { end, writes } = projected;
    // Not awaited: that would keep the rows alive until the store has answered.
    return this.rows.commit(after, end, writes).then((isWon) => (isWon ? end.position : this.#checkpoint()));
  }

  async #checkpoint(): Promise<number> {
    await this.rows.settle?.();
    const all = await this.#tools.store.generations();
    const mine = all.find(({ view, number }) => view === this.#view.name && number === this.number);
    if (!mine) throw new GenerationGone();
    return mine.checkpoint.position;
  }
}
