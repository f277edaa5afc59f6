import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { Command, Option } from "commander";
import { messageOf, Unusable } from "../../commands/ports/store-faults.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { pastLimit } from "../../domain/limits.ts";
import { orThrow, Refused } from "../../domain/refusal.ts";
import { IMPORTERS, planImport } from "../../formats/import-plan.ts";
import type { Tally } from "../../formats/importer.ts";
import { ENDLESS_PATIENCE_MS } from "../../projections/runner/views.ts";
import { counted, report } from "../terminal/output.ts";
import { showJob, withProgress } from "../terminal/progress.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { foundIfEmpty, readingOf, withAnySite } from "../wiring/site.ts";

interface ImportOptions extends SiteOptions {
  readonly into: string;
  readonly format?: string;
  readonly dryRun?: boolean;
}

export const importFile = new Command("import")
  .description("import a file; running it again changes nothing")
  .argument("<file>")
  .requiredOption("--into <path>", "where to put it; made if it is missing")
  .addOption(
    new Option("--format <format>", "by default the content decides").choices(
      IMPORTERS.map(({ name }) => name),
    ),
  )
  .option("--dry-run", "check the file and count, but write nothing")
  .action(async (file: string, _, command: Command) => {
    const options = command.optsWithGlobals<ImportOptions>();
    const found = await stat(file).catch((error) =>
      Promise.reject(new Unusable(`Cannot read ${file}: ${messageOf(error)}`)),
    );
    if (!found.isFile()) throw new Unusable(`${file} is not a file.`);

    await withAnySite(options, async (desk) => {
      const { limits } = desk.rules;
      if (found.size > limits.importBytes)
        throw new Refused(pastLimit(limits, "importBytes", "The file is too large"));
      await foundIfEmpty(desk);
      const source = { name: basename(file), open: () => createReadStream(file) };
      const plan = await planImport({ ...options, reading: readingOf(desk), limits, source });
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

      const { created, updated, skipped, warnings } = job.report as Tally;
      await report(
        options,
        { job: job.id, created, updated, skipped, warnings },
        ...warnings.map((warning) => `Warning: ${warning}`),
        `${options.dryRun ? "Would create" : "Created"} ${counted(created, "node")}; ${updated} updated, ${skipped} unchanged. Job ${job.id}.`,
      );
    });
  });
