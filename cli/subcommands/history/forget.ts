import { Command } from "commander";
import type { Command as SiteCommand } from "../../../commands/decision.ts";
import { report } from "../../terminal/output.ts";
import { addChangeOptions, type ChangeOptions, outcomeLine, submit } from "../../terminal/submit.ts";
import type { SiteOptions } from "../../wiring/options.ts";
import { withSite } from "../../wiring/site.ts";

export const erase = forgetting("erase", "Erased", (account) => ({ type: "EraseAccount", account }))
  .description("erase a person's details and all that they wrote, for good")
  .argument("<login>");

export const purge = forgetting("purge", "Purged", (node) => ({ type: "PurgeNode", node }))
  .description("end a node in the trash and erase its content, for good")
  .argument("<node>", "an id, or the path where it stood");

function forgetting(name: string, done: string, commandFor: (what: string) => SiteCommand): Command {
  return addChangeOptions(new Command(name))
    .option("--yes", "confirm it; this cannot be undone")
    .action((what: string, _, command: Command) => {
      const options = command.optsWithGlobals<SiteOptions & ChangeOptions & { yes?: boolean }>();
      if (!options.yes && !options.dryRun) command.error("This cannot be undone. Add --yes to confirm it.");
      return withSite(options, async (desk) => {
        const outcome = await submit(desk, commandFor(what), options);
        await report(options, outcome, outcomeLine(outcome, options, done));
      });
    });
}
