import { Refused, refuse } from "../../domain/refusal.ts";
import { newId } from "../content.ts";
import { findGains } from "../gains/find-gains.ts";
import { messageOf, Unavailable } from "../ports/store-faults.ts";
import type { Job, JobRequest } from "./job.ts";
import { withLeanHeap } from "./lean-heap.ts";
import { checkJob, type JobTools, writeJob } from "./run-job.ts";

const SHELF = "jobs";
const KEPT_MS = 30 * 24 * 3600_000;
const SAVE_EVERY_MS = 500;
/** A job that has not been heard of for this long has lost its process. */
const SILENCE_MS = 20_000;

export interface StartedJob {
  readonly id: string;
  /** Never rejects: a job that fails says so in its state. */
  readonly finished: Promise<Job>;
}

/** Runs jobs, and keeps their progress in the vault, where every process can report it. */
export class Jobs {
  readonly #tools: JobTools;
  readonly #running = new Map<string, { job: Job; finished?: Promise<Job> }>();
  #closing = false;

  constructor(tools: JobTools) {
    this.#tools = tools;
  }

  async start(request: JobRequest): Promise<StartedJob> {
    const id = request.id ?? newId();
    const earlier = request.id ? await this.find(id) : undefined;
    const here = this.#running.get(id)?.finished;
    if (here || (earlier && earlier.state !== "interrupted" && earlier.state !== "failed")) {
      await request.plan.close?.();
      return { id, finished: here ?? Promise.resolve(earlier as Job) };
    }

    const job: Job = {
      id,
      kind: request.plan.kind,
      actor: request.caller.account,
      dryRun: request.dryRun ?? false,
      state: "checking",
      total: 0,
      done: 0,
      position: this.#tools.replica.head.position,
      updatedAt: new Date().toISOString(),
    };
    const entry: { job: Job; finished?: Promise<Job> } = { job };
    const saved = this.#save(job);
    this.#running.set(id, entry);
    entry.finished = this.#run({ ...request, id }, entry, saved);
    await saved;
    return { id, finished: entry.finished };
  }

  async find(id: string): Promise<Job | undefined> {
    const running = this.#running.get(id)?.job;
    if (running) return running;
    const job = await this.#tools.vault.records.get<Job>(SHELF, id);
    const unfinished = job?.state === "checking" || job?.state === "running";
    const silent = unfinished && Math.abs(Date.now() - Date.parse(job.updatedAt)) > SILENCE_MS;
    return silent ? { ...job, state: "interrupted" } : job;
  }

  /** Stops each job after the part that it is writing. */
  async close(): Promise<void> {
    this.#closing = true;
    await Promise.all(Array.from(this.#running.values(), ({ finished }) => finished));
  }

  async #run(request: JobRequest & { id: string }, entry: { job: Job }, first: Promise<void>): Promise<Job> {
    let saving = first;
    const save = (): Promise<void> => {
      // Progress that cannot be saved is no reason to stop the work.
      saving = saving.then(() => this.#save(entry.job)).catch(() => undefined);
      return saving;
    };
    const progress = (change: Partial<Job>): void => {
      entry.job = { ...entry.job, ...change };
      request.onProgress?.(entry.job);
      if (this.#closing) throw new Unavailable("log", "this process is shutting down");
    };
    const heartbeat = setInterval(save, SAVE_EVERY_MS);

    let end: Partial<Job>;
    try {
      await first;
      await this.#tools.writer.refresh();
      const gains = await withLeanHeap(() => this.#check(request, progress));
      if (!request.dryRun) {
        progress({ state: "running" });
        await withLeanHeap(() => writeJob(this.#tools, request, progress));
        await request.plan.finish?.();
      }
      end = { state: "done", report: request.plan.report?.(), gains };
    } catch (error) {
      const code = error instanceof Unavailable ? "unavailable" : "internal";
      const refusal = error instanceof Refused ? error.refusal : refuse(code, messageOf(error));
      end = { state: this.#closing ? "interrupted" : "failed", refusal };
    }
    clearInterval(heartbeat);
    await request.plan.close?.().catch(() => undefined);
    entry.job = { ...entry.job, ...end };
    await save();
    this.#running.delete(request.id);
    return entry.job;
  }

  /** Apart from `#run`, so that the rehearsal can be collected before the writing begins. */
  async #check(request: JobRequest, progress: (change: Partial<Job>) => void): Promise<Job["gains"]> {
    const trial = await checkJob(this.#tools, request, progress);
    return request.dryRun ? findGains(trial, request.caller, this.#tools.history) : undefined;
  }

  #save(job: Job): Promise<void> {
    const value = {
      ...job,
      updatedAt: new Date().toISOString(),
      expires: new Date(Date.now() + KEPT_MS).toISOString(),
    };
    return this.#tools.vault.records.put({ shelf: SHELF, key: job.id, value, owner: job.actor });
  }
}
