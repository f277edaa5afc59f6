import { stat } from "node:fs/promises";
import { Command } from "commander";
import { messageOf, Unusable } from "../../commands/ports/store-faults.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import type { Limits } from "../../domain/limits.ts";
import { pastLimit } from "../../domain/limits.ts";
import { orThrow, Refused } from "../../domain/refusal.ts";
import { counted } from "../../domain/wording.ts";
import { type ImportReport, planImport } from "../../formats/import-plan.ts";
import { IMPORTERS } from "../../formats/registry.ts";
import { openSource, spoolSource } from "../../formats/source.ts";
import { openFolder } from "../../formats/unpack/open-folder.ts";
import { ENDLESS_PATIENCE_MS } from "../../projections/runner/views.ts";
import { addFormatOptions } from "../terminal/format-options.ts";
import { report } from "../terminal/output.ts";
import { showJob, withProgress } from "../terminal/progress.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { queueWelcome } from "../wiring/queue-welcome.ts";
import { foundIfEmpty, readingOf, upgradeSite, withAnySite } from "../wiring/site.ts";

interface ImportOptions extends SiteOptions {
  readonly into?: string;
  readonly format?: string;
  readonly dryRun?: boolean;
}

export const importFile = addFormatOptions(new Command("import"), IMPORTERS, { isRequired: false })
  .description("import a file; running it again changes nothing")
  .argument("<file>", "a file, a .gz, a .zip, a folder, or - for standard input")
  .option("--into <path>", "where to put it; made if it is missing")
  .option("--dry-run", "check the file and count, but import nothing")
  .action(async (file: string, _, command: Command) => {
    const options = command.optsWithGlobals<ImportOptions>();
    const cannotRead = (error: unknown): never => {
      throw new Unusable(`Cannot read ${file}: ${messageOf(error)}`);
    };
    const found = file === "-" ? undefined : await stat(file).catch(cannotRead);
    if (found && !found.isFile() && !found.isDirectory())
      throw new Unusable(`${file} is neither a file nor a folder.`);

    await withAnySite(options, async (desk) => {
      const { limits } = desk.rules;
      if (found?.isFile() && found.size > limits.importBytes) throw tooLarge(limits);
      await foundIfEmpty(desk);
      if (!options.dryRun) await upgradeSite(desk);
      const opening = found
        ? (found.isFile() ? openSource : openFolder)(file)
        : spoolSource(standardInput(limits), "");
      const source = await opening.catch((error) =>
        error instanceof Refused ? Promise.reject(error) : cannotRead(error),
      );
      let mails = 0;
      const welcome = async (login: string): Promise<void> => {
        await queueWelcome(desk, login);
        mails += 1;
      };
      const reading = readingOf(desk);
      const plan = await planImport({ ...options, reading, limits, source, welcome, given: options });
      const job = await withProgress(async (show) => {
        const started = await desk.jobs.start({
          caller: COMMAND_LINE,
          plan,
          dryRun: options.dryRun,
          onProgress: showJob(show),
        });
        const ended = await started.finished;
        await desk.views.reach({ position: ended.position, patienceMs: ENDLESS_PATIENCE_MS });
        return orThrow(ended.refusal ?? ended);
      });

      const { format, ...outcome } = job.report as ImportReport;
      const { created, updated, skipped, warnings } = outcome;
      await report(
        options,
        { job: job.id, ...outcome },
        ...warnings.map((warning) => `Warning: ${warning}`),
        ...Object.entries(outcome.made).map(
          ([kind, count]) =>
            `New: ${counted(count, kind)}, of which guests can read ${figure(outcome.public[kind] ?? 0)}.`,
        ),
        ...(mails > 0 ? [`Queued ${counted(mails, "mail")}, which a server of this site will send.`] : []),
        `${options.dryRun ? "Would create" : "Created"} ${counted(created, THINGS[format] ?? "node")}; ${figure(updated)} updated, ${figure(skipped)} unchanged. Job ${job.id}.`,
      );
    });
  });

const THINGS: Readonly<Record<string, string>> = { members: "account", cnd: "node type" };

function figure(count: number): string {
  return count.toLocaleString("en");
}

async function* standardInput(limits: Limits): AsyncGenerator<Buffer> {
  if (process.stdin.isTTY) throw new Error("nothing is piped to it.");
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > limits.importBytes) throw tooLarge(limits);
    yield chunk;
  }
}

function tooLarge(limits: Limits): Refused {
  return new Refused(pastLimit(limits, "importBytes", "The file is too large"));
}
