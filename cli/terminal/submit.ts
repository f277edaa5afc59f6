import type { Command as Subcommand } from "commander";
import type { Desk } from "../../api/desk.ts";
import type { Command } from "../../commands/decision.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import type { CommandResult } from "../../domain/change.ts";
import { orThrow } from "../../domain/refusal.ts";
import { ENDLESS_PATIENCE_MS } from "../../projections/runner/views.ts";
import { showJob, withProgress } from "./progress.ts";

export interface ChangeOptions {
  readonly reason?: string;
  readonly dryRun?: boolean;
}

export interface Submitted {
  readonly change: string | null;
  readonly job?: string;
  readonly position: number;
  readonly results: readonly CommandResult[];
}

export function addChangeOptions(subcommand: Subcommand): Subcommand {
  return subcommand
    .option("--reason <text>", "why; it goes in history")
    .option("--dry-run", "check, but write nothing");
}

/** Sends one command as the administrator, and sees it through: as a job if need be, and with any erasure done. */
export async function submit(
  desk: Desk,
  command: Command,
  { reason, dryRun }: ChangeOptions = {},
): Promise<Submitted> {
  const done = await withProgress(async (show): Promise<Submitted> => {
    const request = { caller: COMMAND_LINE, commands: [command], reason, dryRun, onProgress: showJob(show) };
    const outcome = orThrow(await desk.changes.submit(request));
    if (!("job" in outcome)) {
      return { change: outcome.change, position: outcome.position, results: outcome.results };
    }
    const job = await outcome.job.finished;
    const results = [job.report ?? {}];
    return orThrow(job.refusal ?? { change: null, job: job.id, position: job.position, results });
  });
  await desk.eraser.reach(done.position, ENDLESS_PATIENCE_MS);
  return done;
}

export function outcomeLine({ change, job }: Submitted, { dryRun }: ChangeOptions, done: string): string {
  if (dryRun) return "That would be accepted. Nothing was written.";
  if (job) return `${done}, as job ${job}.`;
  return change ? `${done}, as change ${change}.` : "There was nothing to do.";
}
