import type { Command as Subcommand } from "commander";
import type { Desk } from "../../api/desk.ts";
import type { Command } from "../../commands/decision.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import type { CommandResult } from "../../domain/change.ts";
import { orThrow } from "../../domain/refusal.ts";
import { presentGains } from "../../projections/reading/present-gains.ts";
import { ENDLESS_PATIENCE_MS } from "../../projections/runner/views.ts";
import { showJob, withProgress } from "./progress.ts";

export interface ChangeOptions {
  readonly reason?: string;
  readonly dryRun?: boolean;
}

export interface Submitted extends ReturnType<typeof presentGains> {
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
  const asker = desk.reading(COMMAND_LINE);
  const done = await withProgress(async (show): Promise<Submitted> => {
    const request = { caller: COMMAND_LINE, commands: [command], reason, dryRun, onProgress: showJob(show) };
    const outcome = orThrow(await desk.changes.submit(request));
    if (!("job" in outcome)) {
      const { change, position, results, gains } = outcome;
      return { change, position, results, ...presentGains(asker, gains) };
    }
    const job = await outcome.job.finished;
    const results = [job.report ?? {}];
    return orThrow(
      job.refusal ?? {
        change: null,
        job: job.id,
        position: job.position,
        results,
        ...presentGains(asker, job.gains),
      },
    );
  });
  await desk.eraser.reach(done.position, ENDLESS_PATIENCE_MS);
  return done;
}

export function gainLines({ gains = [], gainCount = 0 }: Submitted): string[] {
  const lines = gains.map(({ account, group, level, path, name, node }) => {
    const who = account ? (account.login ?? account.displayName) : `the group ${group}`;
    return `Gains access: ${who}, as ${level}, to ${path ?? (name || node)}`;
  });
  return gainCount > gains.length ? [...lines, `Gains access: and ${gainCount - gains.length} more`] : lines;
}

export function outcomeLine({ change, job }: Submitted, { dryRun }: ChangeOptions, done: string): string {
  if (dryRun) return "That would be accepted. Nothing was written.";
  if (job) return `${done}, as job ${job}.`;
  return change ? `${done}, as change ${change}.` : "There was nothing to do.";
}
