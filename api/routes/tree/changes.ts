import { Type } from "typebox";
import type { Command } from "../../../commands/decision.ts";
import type { Job } from "../../../commands/jobs/job.ts";
import { invalid, isRefusal, notFound } from "../../../domain/refusal.ts";
import { isAdministrator } from "../../../domain/rights/access.ts";
import { presentEvent } from "../../../projections/reading/present-events.ts";
import { presentGains } from "../../../projections/reading/present-gains.ts";
import { noteAttempt } from "../../http/attempt.ts";
import { problemOf } from "../../http/problem.ts";
import { route } from "../../http/route.ts";
import { sendJson } from "../../http/send-json.ts";
import { ChangeResult, JobResource, JobStarted } from "../../resources.ts";

/** An erasure that is done within this time is done before it is acknowledged. */
const ERASURE_PATIENCE_MS = 10_000;

export const Reason = Type.Optional(
  Type.String({ maxLength: 500, description: "Goes in the log for good, where sysops read it." }),
);

export const changeRoutes = [
  route({
    method: "post",
    path: "/changes",
    summary: "Applies commands as one change: all or none. Honours Idempotency-Key.",
    access: "member",
    body: Type.Object(
      {
        commands: Type.Array(Type.Unknown({ title: "Command" })),
        reason: Reason,
        dryRun: Type.Optional(Type.Boolean()),
      },
      { additionalProperties: false, title: "Change" },
    ),
    headers: {
      "Idempotency-Key": Type.String({
        maxLength: 255,
        description: "A repeat with the same key gets the first answer, and changes nothing.",
      }),
    },
    result: ChangeResult,
    also: { 202: JobStarted },
    async handle({ desk, metrics, signIns, caller, reading, body, request, response }) {
      const idempotencyKey = request.headers["idempotency-key"]?.toString();
      if (idempotencyKey && idempotencyKey.length > 255) {
        return invalid("Idempotency-Key", "An Idempotency-Key has 255 characters at most.");
      }
      noteAttempt(response, { account: caller.account, commands: body.commands, isDryRun: body.dryRun });
      const outcome = await desk.changes.submit({
        commands: body.commands,
        reason: body.reason,
        dryRun: body.dryRun,
        caller,
        idempotencyKey,
        throttle: (login, isRight) => signIns.throttle.attempt(request.ip ?? "", login, isRight),
      });
      if (isRefusal(outcome)) return outcome;
      const commands = body.commands as Command[];
      if (!body.dryRun) metrics.accepted(commands);
      if ("job" in outcome) return void sendJson(response, 202, { job: outcome.job.id });
      const { change, position, results, preview, gains } = outcome;
      if (change && commands.some(forgets)) await desk.eraser.reach(position, ERASURE_PATIENCE_MS);
      return {
        change,
        position,
        results: [...results],
        events: preview?.map((shown) => presentEvent(shown, desk.eventSource)),
        ...presentGains(reading, gains),
      };
    },
  }),

  route({
    method: "get",
    path: "/jobs/{id}",
    summary: "A job's progress, for whoever started it.",
    access: "member",
    result: JobResource,
    async handle({ desk, caller, reading, param }) {
      const job = await desk.jobs.find(param("id"));
      return job && (job.actor === caller.account || isAdministrator(reading))
        ? { ...presentJob(job), ...presentGains(reading, job.gains) }
        : notFound("job");
    },
  }),
];

function presentJob({
  actor: _,
  updatedAt: __,
  expires: ___,
  gains: ____,
  refusal,
  ...job
}: Job): JobResource {
  return { ...job, error: refusal && problemOf(refusal) };
}

function forgets({ type }: Command): boolean {
  return type === "EraseAccount" || type === "PurgeNode";
}
