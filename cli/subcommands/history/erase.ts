import { Command } from "commander";
import type { Command as SiteCommand } from "../../../commands/decision.ts";
import { counted } from "../../../domain/wording.ts";
import { report } from "../../terminal/output.ts";
import {
  addChangeOptions,
  type ChangeOptions,
  outcomeLine,
  type Submitted,
  submit,
} from "../../terminal/submit.ts";
import type { SiteOptions } from "../../wiring/options.ts";
import { upgradeSite, withSite } from "../../wiring/site.ts";

interface ForgetOptions extends SiteOptions, ChangeOptions {
  readonly yes?: boolean;
  readonly keepContributions?: boolean;
}

export const erase = forgetting("erase", "Erased", (account, { keepContributions }) => ({
  type: "EraseAccount",
  account,
  contributions: keepContributions ? "keep" : undefined,
}))
  .description("erase a person's details and all that they wrote, for good")
  .argument("<login>", "or the id of a former member")
  .option("--keep-contributions", "leave the pages and files that they made for the site");

export const purge = forgetting("purge", "Purged", (node) => ({ type: "PurgeNode", node }))
  .description("end a node in the trash and erase its content, for good")
  .argument("<node>", "an id, or the path where it stood");

function forgetting(
  name: string,
  done: string,
  commandFor: (what: string, options: ForgetOptions) => SiteCommand,
): Command {
  return addChangeOptions(new Command(name))
    .option("--yes", "confirm it; this cannot be undone")
    .action((what: string, _, command: Command) => {
      const options = command.optsWithGlobals<ForgetOptions>();
      if (!options.yes && !options.dryRun) command.error("This cannot be undone. Add --yes to confirm it.");
      return withSite(options, async (desk) => {
        if (!options.dryRun) await upgradeSite(desk);
        const outcome = await submit(desk, commandFor(what, options), options);
        await report(options, outcome, ...countLines(outcome), outcomeLine(outcome, options, done));
      });
    });
}

function countLines({ results }: Submitted): string[] {
  const { erased = {} } = results[0] as { erased?: Record<string, number> };
  const counts = Object.entries(erased).map(([kind, count]) => counted(count, kind));
  return counts.length > 0 ? [`What goes: ${counts.join(", ")}.`] : [];
}
