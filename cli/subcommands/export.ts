import { Command, Option } from "commander";
import { exportFile } from "../../formats/export-file.ts";
import type { Format } from "../../formats/format.ts";
import { EXPORTERS, namesOf, optionsOf } from "../../formats/registry.ts";
import { printable, write } from "../terminal/output.ts";
import type { SiteOptions } from "../wiring/options.ts";
import { readingOf, withSite } from "../wiring/site.ts";

export const exportTree = addFormatOptions(new Command("export"), EXPORTERS, { isRequired: true })
  .description("write what is under a node to standard output")
  .argument("<path>")
  .action((node: string, _, command: Command) => {
    const options = command.optsWithGlobals<SiteOptions & { format: string }>();
    return withSite(options, async (desk) => {
      const file = await exportFile({ ...options, reading: readingOf(desk), node, given: options });
      for await (const chunk of file.chunks) await write(process.stdout.isTTY ? forTerminal(chunk) : chunk);
    });
  });

function forTerminal(text: string): string {
  return text.replace(/[^\t\r\n]+/g, printable).replaceAll("\r", "");
}

/** `--format`, and a flag for each option of each format. */
export function addFormatOptions(
  command: Command,
  formats: readonly Format[],
  { isRequired }: { readonly isRequired: boolean },
): Command {
  const about = isRequired ? "the file's format" : "by default the content decides";
  command.addOption(
    new Option("--format <format>", about).choices(namesOf(formats)).makeOptionMandatory(isRequired),
  );
  for (const { name, description, choices } of optionsOf(formats)) {
    const option = new Option(`--${name} <value>`, description);
    command.addOption(choices ? option.choices(choices) : option);
  }
  return command;
}
