import { Command } from "commander";
import { exportFile } from "../../formats/export-file.ts";
import { EXPORTERS } from "../../formats/registry.ts";
import { addFormatOptions } from "../terminal/format-options.ts";
import { printFile } from "../terminal/output.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { readingOf, withSite } from "../wiring/site.ts";

export const exportTree = addFormatOptions(new Command("export"), EXPORTERS, { isRequired: true })
  .description("write what is under a node to standard output")
  .argument("<path>")
  .action((node: string, _, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions & { format: string }>();
    return withSite(options, async (desk) => {
      const file = await exportFile({ ...options, reading: readingOf(desk), node, given: options });
      await printFile(file.chunks);
    });
  });
