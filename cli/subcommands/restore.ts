import { Command } from "commander";
import { formatAnchor } from "../../api/verification.ts";
import { counted } from "../../domain/wording.ts";
import { openStores } from "../../stores/open-stores.ts";
import { checkTarget } from "../backup/check-target.ts";
import { leftOutAfter } from "../backup/cut/cut-records.ts";
import { describeLeftOut } from "../backup/cut/describe-left-out.ts";
import { BackupFile } from "../backup/read-file.ts";
import { checkBackup, restoreSite } from "../backup/restore-site.ts";
import { report } from "../terminal/output.ts";
import { withProgress } from "../terminal/progress.ts";
import type { SiteOptions } from "../wiring/options.ts";

export const restore = new Command("restore")
  .description("fill empty stores, embedded or not, from a backup")
  .argument("<file>")
  .action(async (file: string, _, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions>();
    const { head, leftOut } = await withProgress(async (show) => {
      const backup = await checkBackup(new BackupFile(file), show);
      const stores = await openStores(options, {
        toRestore: true,
        check: (existing) => checkTarget(backup.file, existing, options),
      });
      try {
        await restoreSite(backup, stores, show);
        return { ...backup, leftOut: await leftOutAfter(stores.vault.records, backup.head) };
      } finally {
        await stores.close();
      }
    });
    const anchor = formatAnchor(head);
    await report(
      options,
      { file, ...head, anchor, leftOut },
      `Restored ${counted(head.position, "event")} and the vault. The views are built when the site starts.`,
      `Its anchor is ${anchor}`,
      ...(leftOut ? describeLeftOut(leftOut) : []),
    );
  });
