import { Command } from "commander";
import type { UndoReport } from "../../../commands/undo/undo-report.ts";
import { counted } from "../../../domain/wording.ts";
import { report } from "../../terminal/output.ts";
import {
  addChangeOptions,
  type ChangeOptions,
  gainLines,
  outcomeLine,
  submit,
} from "../../terminal/submit.ts";
import type { SiteOptions } from "../../wiring/options.ts";
import { withSite } from "../../wiring/site.ts";

interface UndoOptions extends SiteOptions, ChangeOptions {
  readonly job?: string;
  readonly actor?: string;
  readonly from?: string;
  readonly to?: string;
  readonly skipConflicts?: boolean;
}

export const undo = addChangeOptions(new Command("undo"))
  .description("reverse a change, a job, or what one account did in a period")
  .argument("[change]", "a change's id, as `sysop audit` prints it")
  .option("--job <id>", "a whole job, such as an import")
  .option("--actor <login>", "all that this account did, from --from on")
  .option("--from <when>", "a position or an ISO time")
  .option("--to <when>", "a position or an ISO time")
  .option("--skip-conflicts", "undo what can be, and leave what others have changed since")
  .action((change: string | undefined, _, command: Command) => {
    const options = command.optsWithGlobals<UndoOptions>();
    const { job, actor, from, to, skipConflicts } = options;
    if ([change, job, actor].filter(Boolean).length !== 1) {
      command.error("Give one of a change, --job and --actor.");
    }
    if (actor && !from) command.error("With --actor, say --from when.");
    return withSite(options, async (desk) => {
      const done = await submit(desk, { type: "Undo", change, job, actor, from, to, skipConflicts }, options);
      const {
        reversals = [],
        conflicts = [],
        reversalCount = 0,
        conflictCount = 0,
      } = (done.results[0] ?? {}) as Partial<UndoReport>;
      const left = conflictCount > 0 ? ` but for ${counted(conflictCount, "conflict")}` : "";
      await report(
        options,
        done,
        ...reversals.map(({ summary }) => `Reverses: ${summary}`),
        ...conflicts.map(({ summary, detail }) => `Conflict: ${summary}. ${detail}`),
        ...gainLines(done),
        options.dryRun
          ? `${counted(reversalCount, "reversal")} and ${counted(conflictCount, "conflict")}. Nothing was written.`
          : outcomeLine(done, options, `Undone${left}`),
      );
    });
  });
