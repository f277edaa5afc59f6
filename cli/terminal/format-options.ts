import { type Command, Option } from "commander";
import type { Format } from "../../formats/format.ts";
import { namesOf, optionsOf } from "../../formats/registry.ts";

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
