import { Command } from "commander";
import { formatAnchor } from "../../api/verification.ts";
import { SiteCopy } from "../backup/site-copy.ts";
import { writeBackup } from "../backup/write-file.ts";
import { counted, report } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { withStores } from "../wiring/site.ts";

export const backup = new Command("backup")
  .description("write the log and the vault to one file; safe while the site is live")
  .argument("<file>")
  .action((file: string, _, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions>();
    return withStores(options, async (stores) => {
      const { head, bytes } = await withProgress(async (show) => {
        const copy = new SiteCopy(stores, show);
        const bytes = await writeBackup(file, copy.entries());
        return { head: copy.head, bytes };
      });
      const anchor = formatAnchor(head);
      await report(
        options,
        { file, bytes, ...head, anchor },
        `Backed up ${counted(head.position, "event")} and the vault to ${file} (${counted(bytes, "byte")}).`,
        `Its anchor is ${anchor}`,
      );
    });
  });
