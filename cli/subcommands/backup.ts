import { Command } from "commander";
import { formatAnchor } from "../../api/verification.ts";
import { DamagedLog, LosingEvents } from "../../commands/ports/store-faults.ts";
import { counted } from "../../domain/wording.ts";
import { CutCopy } from "../backup/cut/cut-copy.ts";
import { describeLeftOut } from "../backup/cut/describe-left-out.ts";
import { withRescue } from "../backup/cut/rescue.ts";
import { SiteCopy } from "../backup/site-copy.ts";
import { writeBackup } from "../backup/write-file.ts";
import { report } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";
import { type SiteOptions, wholeNumber } from "../wiring/options.ts";
import { withStores } from "../wiring/site.ts";

export const backup = new Command("backup")
  .description("write the log and the vault to one file; safe while the site is live")
  .argument("<file>")
  .option(
    "--until <position>",
    "save only the changes that end by this position, as of a damaged log",
    wholeNumber(1),
  )
  .action((file: string, _, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions & { until?: number }>();
    return withStores(options, async (stores) => {
      const { copy, bytes } = await withProgress(async (show) => {
        const copy = options.until ? new CutCopy(stores, options.until, show) : new SiteCopy(stores, show);
        return { copy, bytes: await writeBackup(file, copy.entries()) };
      }).catch(async (error) => {
        throw error instanceof DamagedLog ? await withRescue(stores.log, error) : error;
      });
      // A log that is about to lose events is in the greatest need of a backup, so this only warns.
      await stores.log.checkRetention?.().catch((fault) => {
        if (fault instanceof LosingEvents) console.error(`sysop: ${fault.message}`);
      });
      const { head } = copy;
      const anchor = formatAnchor(head);
      const leftOut = copy instanceof CutCopy ? copy.leftOut : undefined;
      await report(
        options,
        { file, bytes, ...head, anchor, leftOut },
        `Backed up ${counted(head.position, "event")} and the vault to ${file} (${counted(bytes, "byte")}).`,
        `Its anchor is ${anchor}`,
        ...(leftOut ? describeLeftOut(leftOut) : []),
      );
    });
  });
