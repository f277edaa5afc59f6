import { setImmediate, setTimeout } from "node:timers/promises";
import { Subject } from "rxjs";
import type { Rules } from "../decision.ts";
import type { EventLog } from "../ports/event-log.ts";
import { Unavailable, Unusable } from "../ports/store-faults.ts";
import type { Vault } from "../ports/vault.ts";
import { AppendBatch, type PendingChange, type WriteResult } from "./append-batch.ts";
import type { Replica } from "./replica.ts";

const PAUSES_FOR_NEWS_MS = [5, 20, 100, 400, 1000, 2000, 0];

interface Waiting<T> {
  resolve(value: T): void;
  reject(error: unknown): void;
}

type Queued = Waiting<WriteResult> & { readonly change: PendingChange };

/**
 * The one loop that moves a process's replica: it decides all waiting changes, appends them
 * together, and answers once they are durable. If another process got there first, it catches up
 * and decides again.
 */
export class Writer {
  /** How long each append took, in seconds. */
  readonly appended$ = new Subject<number>();
  /** Emits once, if the log proves damaged or behind. Nothing is written after that. */
  readonly stopped$ = new Subject<Unusable>();
  readonly #log: EventLog;
  readonly #vault: Vault;
  readonly #rules: Rules;
  readonly #replica: Replica;
  #queue: Queued[] = [];
  #refreshes: Waiting<void>[] = [];
  #running: Promise<void> | undefined;
  #stopped: Error | undefined;
  #conflicts = 0;

  constructor(stores: { log: EventLog; vault: Vault }, rules: Rules, replica: Replica) {
    this.#log = stores.log;
    this.#vault = stores.vault;
    this.#rules = rules;
    this.#replica = replica;
  }

  enqueue(change: PendingChange): Promise<WriteResult> {
    return new Promise((resolve, reject) => {
      this.#queue.push({ change, resolve, reject });
      this.#running ??= this.#run();
    });
  }

  /** Resolves once the replica holds all that the log held at the time of the call. */
  refresh(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#refreshes.push({ resolve, reject });
      this.#running ??= this.#run();
    });
  }

  /** Finishes the changes in flight, and takes no more. */
  async close(): Promise<void> {
    while (this.#running) await this.#running;
    this.#stopped ??= new Unavailable("log", "this process is shutting down");
  }

  async #run(): Promise<void> {
    do {
      // Lets every request that has arrived join this append.
      await setImmediate();
      const refreshes = this.#refreshes.splice(0);
      try {
        if (this.#stopped) throw this.#stopped;
        if (refreshes.length > 0) await this.#replica.catchUp();
        for (const refresh of refreshes) refresh.resolve();
        if (this.#queue.length > 0) await this.#writeBatch();
      } catch (error) {
        // All who wait would meet the same fault, so none is kept waiting for it.
        for (const waiting of [...refreshes, ...this.#queue.splice(0)]) waiting.reject(error);
        if (error instanceof Unusable) this.stop(error);
      }
    } while (this.#queue.length > 0 || this.#refreshes.length > 0);
    this.#running = undefined;
  }

  stop(reason: Unusable): void {
    if (this.#stopped) return;
    this.#stopped = reason;
    this.stopped$.next(reason);
  }

  async #writeBatch(): Promise<void> {
    let { batch, answers } = this.#decideBatch(this.#queue.length);
    // An append proves that the state was current. A "no" needs the same proof.
    if (batch.records.length === 0 && (await this.#replica.catchUp())) {
      ({ batch, answers } = this.#decideBatch(answers.length));
    }
    if (batch.records.length > 0 && !(await this.#append(batch))) return;

    this.#queue.splice(0, answers.length);
    for (const answer of answers) answer();
  }

  #decideBatch(most: number): { batch: AppendBatch; answers: (() => void)[] } {
    const batch = new AppendBatch(this.#replica, this.#rules, this.#log.appendLimit);
    const answers: (() => void)[] = [];
    for (const { change, resolve, reject } of this.#queue.slice(0, most)) {
      try {
        const result = batch.add(change);
        if (result === "full") break;
        answers.push(() => resolve(result));
      } catch (bug) {
        answers.push(() => reject(bug));
      }
    }
    return { batch, answers };
  }

  async #append(batch: AppendBatch): Promise<boolean> {
    const started = performance.now();
    if (batch.contents.length > 0) await this.#vault.put(batch.contents);
    const outcome = await this.#log.append(batch.records);
    if (outcome === "appended") {
      this.#conflicts = 0;
      this.#replica.commit(batch.site, batch);
      this.appended$.next((performance.now() - started) / 1000);
      return true;
    }

    if (batch.contents.length > 0) await this.#vault.discard(batch.contents.map(({ info }) => info.id));
    if (outcome === "conflict") await this.#catchUpAfterConflict();
    return false;
  }

  /** The append that won may take a moment to show. If it never does, trying again cannot help. */
  async #catchUpAfterConflict(): Promise<void> {
    // Processes that keep colliding fall out of step by waiting a random moment.
    if (++this.#conflicts > 1) await setTimeout(Math.random() * 5);
    for (const pause of PAUSES_FOR_NEWS_MS) {
      if (await this.#replica.catchUp()) return;
      if (await this.#replica.isBehindLog()) return this.#replica.catchUpToEnd();
      await setTimeout(pause);
    }
    throw new Unavailable(
      "log",
      `it says that it has events after position ${this.#replica.head.position}, but shows none. ` +
        "Its stream may have $maxAge or $tb, or its events may have been scavenged.",
    );
  }
}
