import type { AccountId } from "../../domain/accounts.ts";
import type { JsonObject } from "../../domain/json.ts";
import type { Refusal } from "../../domain/refusal.ts";
import type { Gains } from "../../domain/rights/gains.ts";
import type { JobStep, SignedInCaller } from "../decision.ts";

/** Work too large for one change. */
export interface JobPlan {
  /** "import", "CopyNode". */
  readonly kind: string;
  /**
   * Called twice, to check and to write. It works out what is still to do from the live site, which
   * is what lets a job run again without duplicates. It names what its own steps make by their refs,
   * and may throw `Refused`.
   */
  steps(): Iterable<JobStep> | AsyncIterable<JobStep>;
  /** What the caller is told, asked for once the steps have been gone through. */
  report?(): JsonObject | undefined;
  /** Called once all the steps have been written. */
  finish?(): Promise<void>;
  /** Lets go of whatever the plan holds, such as a spooled file. */
  close?(): Promise<void>;
}

export interface JobRequest {
  readonly caller: SignedInCaller;
  readonly plan: JobPlan;
  readonly reason?: string;
  /** Stop after the check. */
  readonly dryRun?: boolean;
  /** A job that has this id, and has not been cut off, is not started again. */
  readonly id?: string;
  onProgress?(job: Job): void;
}

export interface Job {
  readonly id: string;
  readonly kind: string;
  readonly actor: AccountId;
  readonly dryRun: boolean;
  /** `interrupted`: its process ended before it did. */
  readonly state: "checking" | "running" | "done" | "failed" | "interrupted";
  /** Commands checked so far; once the job is running, all that there are. */
  readonly total: number;
  /** Commands written so far. */
  readonly done: number;
  /** The end of its last change, or where the log stood when it began. */
  readonly position: number;
  readonly updatedAt: string;
  /** When its record is cleared away. Its changes stay in history, and can be undone after that. */
  readonly expires?: string;
  readonly report?: JsonObject;
  /** Of a dry run that would let anybody in. */
  readonly gains?: Gains;
  readonly refusal?: Refusal;
}
