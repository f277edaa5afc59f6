import { setImmediate } from "node:timers/promises";
import type { CommandResult } from "../../domain/change.ts";
import type { SiteEvent } from "../../domain/events.ts";
import { isRefusal, type Refusal, Refused } from "../../domain/refusal.ts";
import { commitDraft, draftOf, nextNumber } from "../../domain/site.ts";
import { CompactMap } from "../compact-map/compact-map.ts";
import type { DeferredCheck, JobStep, PrepareContext, Prepared, Rules, SignedInCaller } from "../decision.ts";
import { mayWiden, type Trial } from "../gains/touched-nodes.ts";
import type { History } from "../ports/history.ts";
import type { Vault } from "../ports/vault.ts";
import { prepareSteps } from "../prepare.ts";
import { ChangeDraft } from "../writer/change-draft.ts";
import type { Replica } from "../writer/replica.ts";
import type { Writer } from "../writer/writer.ts";
import type { Job, JobRequest } from "./job.ts";
import { oneAhead } from "./one-ahead.ts";

/** Little enough that most of what a slice makes is garbage before the collector has had to move it. */
const [STEPS_AT_ONCE, TEXT_AT_ONCE] = [250, 128 * 1024];
/** Other people's queries wait for the views, so a job must not run far ahead of them. */
const MOST_AHEAD_OF_VIEWS = 2000;
/** A rehearsal numbers its nodes far from those that other people are creating meanwhile. */
const REHEARSAL_ENTRIES = 2 ** 40;

export interface JobTools {
  readonly rules: Rules;
  readonly replica: Replica;
  readonly writer: Writer;
  readonly vault: Vault;
  readonly history: History;
  /** Gives the views a while to reach a position. */
  letViewsReach(position: number): Promise<void>;
}

export function prepareContextOf(
  { rules, replica, writer, history }: JobTools,
  {
    caller,
    dryRun = false,
    throttle,
  }: { readonly caller: SignedInCaller; readonly dryRun?: boolean } & Pick<PrepareContext, "throttle">,
): PrepareContext {
  const refresh = (): Promise<void> => writer.refresh();
  const { kinds, limits, commands, extensions, descriptorOf, eventTypesOf } = rules;
  const { site } = replica;
  return {
    kinds,
    limits,
    commands,
    extensions,
    descriptorOf,
    eventTypesOf,
    site,
    log: replica,
    caller,
    history,
    dryRun,
    refresh,
    throttle,
  };
}

type Progress = (change: Partial<Job>) => void;

/** Decides every step on a draft of the site, a slice at a time, so that other work goes on. */
export async function checkJob(tools: JobTools, request: JobRequest, progress: Progress): Promise<Trial> {
  const rehearsal = draftOf(tools.replica.site);
  rehearsal.counters.set("entry", nextNumber(rehearsal, "entry") + REHEARSAL_ENTRIES);
  // A slice is no change: it is cut to size as it is written.
  const rules = { ...tools.rules, limits: { ...tools.rules.limits, changeEvents: Number.POSITIVE_INFINITY } };
  const refs = new CompactMap();
  const events: SiteEvent[] = [];
  const deferred: (DeferredCheck & Pick<JobStep, "where">)[] = [];
  let total = 0;

  for await (const { steps, commands } of preparedSlices(tools, request)) {
    const now = new Date().toISOString();
    const draft = new ChangeDraft(rehearsal, rules, { caller: request.caller, now, refs, skipsTexts: true });
    for (const command of commands) stopAt(draft.run(command), steps);
    stopAt(draft.finish(), steps);
    for (const one of draft.deferred)
      deferred.push({ ...one, where: steps[draft.results.findIndex(({ id }) => id === one.node)]?.where });
    commitDraft(draft.context.site);
    rehearsal.nodes.packPosts();
    remember(refs, steps, draft.results);
    if (request.dryRun) for (const { event } of draft.events) if (mayWiden(event)) events.push(event);
    total += steps.length;
    progress({ total });
    await setImmediate();
  }
  const { context } = new ChangeDraft(rehearsal, rules, {
    caller: request.caller,
    now: new Date().toISOString(),
  });
  for (const step of deferred) {
    const refusal = step.check(context);
    stopAt(refusal && { ...refusal, command: 0 }, [step]);
  }
  return { before: tools.replica.site, after: rehearsal, events };
}

/** Writes the steps as a series of changes, each checked again against the site as it then is. */
export async function writeJob(
  tools: JobTools,
  request: JobRequest & { readonly id: string },
  progress: Progress,
): Promise<void> {
  const { caller, reason, id } = request;
  const refs = new CompactMap();
  let done = 0;

  for await (const { steps, commands } of oneAhead(preparedSlices(tools, request))) {
    while (steps.length > 0) {
      const result = await tools.writer.enqueue({ caller, commands, reason, job: { id, refs } });
      if (isRefusal(result) || "repeats" in result) return stopAt(result as Refusal, steps);
      const taken = result.results.length;
      remember(refs, steps.splice(0, taken), result.results);
      commands.splice(0, taken);
      done += taken;
      progress({ done, position: result.position });
      await tools.letViewsReach(result.position - MOST_AHEAD_OF_VIEWS);
    }
  }
}

async function* preparedSlices(
  tools: JobTools,
  request: JobRequest,
): AsyncGenerator<{ steps: JobStep[]; commands: Prepared[] }> {
  for await (const steps of slices(request.plan.steps())) {
    const prepared = await prepareSteps(prepareContextOf(tools, request), tools.vault, steps);
    if (isRefusal(prepared)) stopAt(prepared, steps);
    yield { steps, commands: prepared as Prepared[] };
  }
}

function stopAt(refusal: Refusal | undefined, steps: readonly Pick<JobStep, "where">[]): void {
  if (!refusal) return;
  const { command, ...rest } = refusal;
  const where = command === undefined ? undefined : steps[command]?.where;
  throw new Refused(where ? { ...rest, detail: `At ${where}: ${refusal.detail}` } : rest);
}

function remember(refs: CompactMap, steps: JobStep[], results: readonly CommandResult[]): void {
  for (const [index, { command }] of steps.entries()) {
    const id = results[index]?.id;
    if (command.ref !== undefined && id !== undefined) refs.set(command.ref, String(id));
  }
}

/** Cuts by count and by the amount of text, so that large bodies are never all in memory at once. */
async function* slices(steps: Iterable<JobStep> | AsyncIterable<JobStep>): AsyncGenerator<JobStep[]> {
  let slice: JobStep[] = [];
  let text = 0;
  for await (const step of steps) {
    slice.push(step);
    text += textIn(step.command);
    if (slice.length < STEPS_AT_ONCE && text < TEXT_AT_ONCE) continue;
    yield slice;
    slice = [];
    text = 0;
  }
  if (slice.length > 0) yield slice;
}

function textIn(value: unknown): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  let sum = 0;
  for (const inner of Object.values(value)) sum += textIn(inner);
  return sum;
}
