import { Command, Option } from "commander";
import { report } from "../../terminal/output.ts";
import { addChangeOptions, type ChangeOptions, outcomeLine, submit } from "../../terminal/submit.ts";
import type { SiteOptions } from "../../wiring/options.ts";
import { withSite } from "../../wiring/site.ts";

export const revert = addChangeOptions(new Command("revert"))
  .description("give a node the properties and content that it had earlier")
  .argument("<node>", "an id or a path")
  .requiredOption("--at <when>", "a position or an ISO time")
  .addOption(new Option("--only <part>", "just one of the two").choices(["properties", "content"]))
  .action((node: string, _, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions & ChangeOptions & { at: string; only?: string }>();
    return withSite(options, async (desk) => {
      const done = await submit(
        desk,
        { type: "RevertNode", node, at: options.at, only: options.only },
        options,
      );
      await report(options, done, outcomeLine(done, options, "Reverted"));
    });
  });
