import { type Static, Type } from "typebox";
import { pastLimit } from "../../domain/limits.ts";
import { invalid, isRefusal, notFound, type Refusal, Refused, refuse } from "../../domain/refusal.ts";
import type { Prepared } from "../decision.ts";
import { accept, type Decision, defineCommand, type JobStep, type PrepareContext } from "../decision.ts";
import { findActor } from "../find.ts";
import type { Selection } from "../ports/history.ts";
import { prepareSteps } from "../prepare.ts";
import { AccountName, commandSchema, Moment } from "../schema.ts";
import { Meanwhile } from "./later-work/meanwhile.ts";
import { planUndo } from "./plan-undo.ts";
import { countsOf, reportOf, type UndoReport } from "./undo-report.ts";

const schema = commandSchema(
  "Undo",
  "Reverses one change, one job, or all that an account did in a period, under the caller's own rights. " +
    "Later work is kept. A dry run's result lists the reversals and the conflicts.",
  {
    change: Type.Optional(Type.Unsafe<string | number>({ type: ["string", "integer"] })),
    job: Type.Optional(Type.String()),
    actor: Type.Optional(AccountName),
    from: Type.Optional(Moment),
    to: Type.Optional(Moment),
    skipConflicts: Type.Optional(Type.Boolean({ description: "Undo what can be, and leave the rest." })),
  },
);

export interface UndoFacts {
  readonly steps: readonly JobStep[];
  readonly prepared: readonly Prepared[];
  readonly meanwhile: Meanwhile;
  readonly report: UndoReport;
  readonly isPreview: boolean;
}

export const undo = defineCommand({
  schema,

  async prepare(context, command, vault): Promise<UndoFacts | Refusal> {
    await context.refresh();
    const meanwhile = new Meanwhile(context);
    const selection = selectionOf(context, command);
    if (isRefusal(selection)) return selection;
    const plan = await planUndo(context, vault, selection).catch((error) =>
      error instanceof Refused ? error.refusal : Promise.reject(error),
    );
    if (isRefusal(plan)) return plan;
    if (!plan.isFound && !("actor" in selection)) return notFound("job" in selection ? "job" : "change");

    const report = await reportOf(context, plan);
    if (report.conflictCount > 0 && !command.skipConflicts && !context.dryRun) return refusalOf(report);
    const steps = plan.steps.map(({ step, undoes }) => ({
      ...step,
      undoes: undoes.position,
      guard: context.dryRun ? undefined : meanwhile.guard(undoes),
    }));
    const prepared =
      steps.length > context.limits.changeEvents ? [] : await prepareSteps(context, vault, steps);
    await meanwhile.catchUp();
    return isRefusal(prepared) ? prepared : { steps, prepared, meanwhile, report, isPreview: context.dryRun };
  },

  decide(context, _, { steps, prepared, report, isPreview }): Decision {
    const isTooLarge = prepared.length < steps.length;
    if (isTooLarge && !isPreview) {
      return pastLimit(context.limits, "changeEvents", "This undoes too much for one change");
    }
    const decision = isTooLarge ? accept() : context.decideAll(prepared);
    return isRefusal(decision) ? decision : { ...decision, report: isPreview ? report : countsOf(report) };
  },

  async *split(_, __, { steps, meanwhile }) {
    for (const step of steps) {
      await meanwhile.catchUp();
      yield step;
    }
  },
  splitReport: ({ report }) => countsOf(report),
});

function selectionOf(
  context: PrepareContext,
  { change, job, actor, from, to }: Static<typeof schema>,
): Selection | Refusal {
  if ([change, job, actor].filter((given) => given !== undefined).length !== 1) {
    return invalid("change", 'Give one of "change", "job" and "actor".');
  }
  if (actor === undefined && (from ?? to) !== undefined) {
    return invalid("from", '"from" and "to" go with "actor" only.');
  }
  if (job !== undefined) return /^[a-z0-9]+$/.test(job) ? { job } : notFound("job");
  if (actor === undefined) {
    return /^\d{1,15}$/.test(String(change)) ? { change: String(change) } : notFound("change");
  }
  if (from === undefined) return invalid("from", 'To undo what an account did, say "from" when.');
  const account = findActor(context, actor);
  return isRefusal(account) ? account : { actor: account.id, from: String(from), to: to?.toString() };
}

function refusalOf({ conflicts, conflictCount }: UndoReport): Refusal {
  const first = conflicts.find(({ code }) => code === "forbidden") ?? conflicts[0];
  const code =
    first && ["forbidden", "irreversible", "review-required"].includes(first.code) ? first.code : "conflict";
  const others =
    conflictCount > 1 ? ` There are ${conflictCount} conflicts in all; skipConflicts undoes the rest.` : "";
  return refuse(code, `Cannot undo "${first?.summary}". ${first?.detail}${others}`, {
    conflicts,
    conflictCount,
  });
}
