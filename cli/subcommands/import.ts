import { stat } from "node:fs/promises";
import { Command } from "commander";
import { messageOf, Unusable } from "../../commands/ports/store-faults.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { pastLimit } from "../../domain/limits.ts";
import { orThrow, Refused } from "../../domain/refusal.ts";
import { type ImportReport, planImport } from "../../formats/import-plan.ts";
import { IMPORTERS } from "../../formats/registry.ts";
import { openSource } from "../../formats/source.ts";
import { ENDLESS_PATIENCE_MS } from "../../projections/runner/views.ts";
import { addFormatOptions } from "../terminal/format-options.ts";
import { counted, report } from "../terminal/output.ts";
import { showJob, withProgress } from "../terminal/progress.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { foundIfEmpty, readingOf, upgradeSite, withAnySite } from "../wiring/site.ts";

interface ImportOptions extends SiteOptions {
  readonly into: string;
  readonly format?: string;
  readonly dryRun?: boolean;
}

export const importFile = addFormatOptions(new Command("import"), IMPORTERS, { isRequired: false })
  .description("import a file; running it again changes nothing")
  .argument("<file>")
  .requiredOption("--into <path>", "where to put it; made if it is missing")
  .option("--dry-run", "check the file and count, but write nothing")
  .action(async (file: string, _, command: Command) => {
    const options = command.optsWithGlobals<ImportOptions>();
    const cannotRead = (error: unknown): never => {
      throw new Unusable(`Cannot read ${file}: ${messageOf(error)}`);
    };
    const found = await stat(file).catch(cannotRead);
    if (!found.isFile()) throw new Unusable(`${file} is not a file.`);

    await withAnySite(options, async (desk) => {
      const { limits } = desk.rules;
      if (found.size > limits.importBytes) {
        throw new Refused(pastLimit(limits, "importBytes", "The file is too large"));
      }
      await foundIfEmpty(desk);
      if (!options.dryRun) await upgradeSite(desk);
      const source = await openSource(file).catch(cannotRead);
      const plan = await planImport({ ...options, reading: readingOf(desk), limits, source, given: options });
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

      const { created, updated, skipped, warnings } = job.report as ImportReport;
      await report(
        options,
        { job: job.id, created, updated, skipped, warnings },
        ...warnings.map((warning) => `Warning: ${warning}`),
        `${options.dryRun ? "Would create" : "Created"} ${counted(created, "node")}; ${updated} updated, ${skipped} unchanged. Job ${job.id}.`,
      );
    });
  });
