import { createHmac } from "node:crypto";
import type { Receipt } from "../../domain/change.ts";
import { pastLimit } from "../../domain/limits.ts";
import { invalid, isRefusal, type Refusal, Refused, refuse } from "../../domain/refusal.ts";
import type { PrepareContext, Prepared, SignedInCaller } from "../decision.ts";
import { findGains } from "../gains/find-gains.ts";
import type { Trial } from "../gains/touched-nodes.ts";
import type { Job, JobPlan } from "../jobs/job.ts";
import type { Jobs, StartedJob } from "../jobs/jobs.ts";
import { checkJob, type JobTools, prepareContextOf } from "../jobs/run-job.ts";
import { prepareSteps } from "../prepare.ts";
import { siteSecret } from "../site-secret.ts";
import { TOO_DEEP, tidyJson } from "../validation.ts";
import type { Written } from "./append-batch.ts";
import { changeUnder, RECEIPTS_KEPT_MS } from "./receipts.ts";

export interface ChangeRequest {
  readonly caller: SignedInCaller;
  /** As they came in. They are checked here. */
  readonly commands: readonly unknown[];
  readonly reason?: string;
  readonly dryRun?: boolean;
  readonly idempotencyKey?: string;
  readonly throttle?: PrepareContext["throttle"];
  /** Told of the progress, if it becomes a job. */
  onProgress?(job: Job): void;
}

export type Outcome = Written | { readonly job: StartedJob } | Refusal;

type Key = Omit<Receipt, "results">;

/** A request that appended nothing has no change to keep its key in. Yet sent again later, it might append. */
const SATISFIED = "satisfied-requests";

interface Satisfied {
  readonly fingerprint: string;
  readonly answer: Written;
  readonly expires: string;
}

/** Large changes can be written faster than they are projected, and other people's queries wait for that. */
const LARGE_CHANGE = 100;
const MOST_AHEAD_OF_VIEWS = 10_000;

const KEY_REUSED = refuse(
  "idempotency-key-reused",
  "This idempotency key was used for other commands. Use a new one.",
);

/** The way in for every request to change the site. */
export class Changes {
  readonly #tools: JobTools;
  readonly #jobs: Jobs;

  constructor(tools: JobTools, jobs: Jobs) {
    this.#tools = tools;
    this.#jobs = jobs;
  }

  async submit(request: ChangeRequest): Promise<Outcome> {
    const { rules, replica, writer, vault } = this.#tools;
    if (request.commands.length > rules.limits.changeCommands) {
      return pastLimit(rules.limits, "changeCommands", "The change has too many commands");
    }
    const receipt = request.idempotencyKey && !request.dryRun ? await this.#keyOf(request) : undefined;
    if (isRefusal(receipt)) return receipt;
    const earlier = receipt && changeUnder(replica.site, receipt.key, new Date().toISOString());
    if (earlier) return this.#firstAnswer(earlier, receipt);
    const satisfied = receipt && (await vault.records.get<Satisfied>(SATISFIED, receipt.key));
    if (satisfied) return satisfied.fingerprint === receipt?.fingerprint ? satisfied.answer : KEY_REUSED;

    if (request.commands.length >= LARGE_CHANGE && !request.dryRun) {
      await this.#tools.letViewsReach(replica.head.position - MOST_AHEAD_OF_VIEWS);
    }
    const commands = await this.#prepare(request);
    if (isRefusal(commands)) return commands;
    const { caller, dryRun } = request;
    const reason = request.reason?.trim().toWellFormed() || undefined;
    const result = await writer.enqueue({ caller, commands, reason, dryRun, receipt });
    if ("repeats" in result) return this.#firstAnswer(result.repeats, receipt);
    if (!isRefusal(result) && result.trial) {
      const { trial, ...answer } = result;
      const whole = await this.#wholeTrial(request, commands, trial);
      return isRefusal(whole)
        ? whole
        : { ...answer, gains: await findGains(whole, caller, this.#tools.history) };
    }
    if (receipt && !isRefusal(result) && result.change === null) {
      const expires = new Date(Date.now() + RECEIPTS_KEPT_MS).toISOString();
      const value: Satisfied = { fingerprint: receipt.fingerprint, answer: result, expires };
      await vault.records.put({ shelf: SATISFIED, key: receipt.key, value, owner: caller.account });
    }

    const job = isRefusal(result) && (await this.#asJob({ ...request, reason }, commands, result, receipt));
    return job ? { job } : result;
  }

  async #prepare(request: ChangeRequest): Promise<Prepared[] | Refusal> {
    const { vault, writer, replica } = this.#tools;
    const context = prepareContextOf(this.#tools, request);
    const steps = request.commands.map((command) => ({ command }));
    const prepared = await prepareSteps(context, vault, steps);
    if (!isRefusal(prepared) || prepared.code === "invalid") return prepared;
    // A wrong password would be just as wrong again, and must count as one guess.
    if (prepared.more?.field === "current") return prepared;
    // The right that was lacking may just have been granted through another process.
    if (!(await replica.isBehindLog())) return prepared;
    await writer.refresh();
    return prepareSteps(context, vault, steps);
  }

  /** The dry run of an undo that is too large for one change gives its report at once, without its events. */
  async #wholeTrial(
    request: ChangeRequest,
    [only, ...others]: readonly Prepared[],
    trial: Trial,
  ): Promise<Trial | Refusal> {
    if (trial.events.length > 0 || !only?.definition.split || others.length > 0) return trial;
    const job = { ...request, plan: this.#planOf(request, only) };
    return checkJob(this.#tools, job, () => undefined).catch((error) =>
      error instanceof Refused ? error.refusal : Promise.reject(error),
    );
  }

  /** A lone command that is too large for one change, and knows how to split itself. */
  async #asJob(
    request: ChangeRequest,
    [only, ...others]: readonly Prepared[],
    refusal: Refusal,
    receipt: Key | undefined,
  ): Promise<StartedJob | undefined> {
    const outgrown = refusal.more?.limit === "changeEvents" || refusal.more?.limit === "changeBytes";
    if (!only?.definition.split || others.length > 0 || !outgrown) return undefined;
    const id = receipt && receipt.key + receipt.fingerprint.slice(0, 8);
    return this.#jobs.start({ ...request, id, plan: this.#planOf(request, only) });
  }

  #planOf(request: ChangeRequest, { definition, command, facts }: Prepared): JobPlan {
    const steps = () => definition.split?.(prepareContextOf(this.#tools, request), command, facts) ?? [];
    return { kind: command.type, steps, report: () => definition.splitReport?.(facts) };
  }

  async #firstAnswer(position: number, retry: Key | undefined): Promise<Outcome> {
    const { events } = await this.#tools.replica.batchAfter(position - 1, 1);
    const [first] = events;
    if (!first?.receipt || first.receipt.fingerprint !== retry?.fingerprint) return KEY_REUSED;
    const { results } = first.receipt;
    return { change: first.change, position: position + first.count - 1, results };
  }

  /** Salted, since commands hold passwords and members' words, which could be guessed from a hash. */
  async #keyOf({ caller, idempotencyKey, commands }: ChangeRequest): Promise<Key | Refusal> {
    if (!commands.every((command) => tidyJson(command))) return invalid("commands", TOO_DEEP);
    const salt = await siteSecret(this.#tools.vault.records, "receipt-salt");
    const digest = (text: string): string =>
      createHmac("sha256", salt).update(text).digest("hex").slice(0, 32);
    return {
      key: digest(`${caller.account} ${idempotencyKey}`),
      fingerprint: digest(`${idempotencyKey} ${JSON.stringify(commands, withSortedKeys)}`),
    };
  }
}

function withSortedKeys(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
