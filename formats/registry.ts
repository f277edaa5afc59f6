import { excerpt, invalid, orThrow, Refused } from "../domain/refusal.ts";
import { areasExporter } from "./areas/export-areas.ts";
import { areasImporter } from "./areas/import-areas.ts";
import { cndImporter } from "./cnd/import-cnd.ts";
import { csvExporter } from "./csv/export-csv.ts";
import { csvImporter } from "./csv/import/import-csv.ts";
import type { Exporter } from "./exporter.ts";
import type { Format, FormatOption, OptionValues } from "./format.ts";
import type { Importer } from "./importer.ts";
import { documentViewExporter } from "./jcr/export/export-document-view.ts";
import { systemViewExporter } from "./jcr/export/export-system-view.ts";
import { jcrDocumentImporter, jcrImporter } from "./jcr/import/import-jcr.ts";
import { jsonExporter } from "./json/export-json.ts";
import { jsonImporter } from "./json/import-json.ts";
import { mboxExporter } from "./mbox/export-mbox.ts";
import { mboxImporter } from "./mbox/import-mbox.ts";
import { membersImporter } from "./members/import-members.ts";
import { stackExchangeImporter } from "./stackexchange/import-stackexchange.ts";
import { wordPressImporter } from "./wordpress/import-wordpress.ts";

/** In the order in which they are asked whether they recognise a file: the surest first. */
export const IMPORTERS: readonly Importer[] = [
  cndImporter,
  jsonImporter,
  mboxImporter,
  stackExchangeImporter,
  wordPressImporter,
  jcrImporter,
  jcrDocumentImporter,
  membersImporter,
  areasImporter,
  csvImporter,
];

export const EXPORTERS: readonly Exporter[] = [
  csvExporter,
  areasExporter,
  mboxExporter,
  jsonExporter,
  systemViewExporter,
  documentViewExporter,
];

export function namesOf(formats: readonly Format[]): string[] {
  return formats.map(({ name }) => name);
}

export function formatNamed<T extends Format>(formats: readonly T[], name: string): T {
  const detail = `${excerpt(name)} is not a format. Give one of: ${namesOf(formats).join(", ")}.`;
  return orThrow(formats.find((format) => format.name === name) ?? invalid("format", detail));
}

/** Every option of some formats, once, with the formats that take it named in its description. */
export function optionsOf(formats: readonly Format[]): FormatOption[] {
  const all = new Map(formats.flatMap(({ options }) => options.map((option) => [option.name, option])));
  return Array.from(all.values(), (option) => {
    const takers = formats.filter(({ options }) => options.some(({ name }) => name === option.name));
    return { ...option, description: `${option.description} (${namesOf(takers).join(", ")})` };
  });
}

/** Picks a format's options from all that a command or a request was given. Another format's is refused. */
export function optionValues(formats: readonly Format[], format: Format, given: object): OptionValues {
  const values: Record<string, string> = {};
  for (const { name } of optionsOf(formats)) {
    const value: unknown = Reflect.get(given, name);
    if (typeof value !== "string" || value === "") continue;
    const option = format.options.find((one) => one.name === name);
    if (!option) throw new Refused(invalid(name, `The format ${format.name} has no option "${name}".`));
    if (option.choices && !option.choices.includes(value)) {
      throw new Refused(invalid(name, `The option "${name}" must be one of ${option.choices.join(", ")}.`));
    }
    values[name] = value;
  }
  return values;
}
