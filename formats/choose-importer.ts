import { excerpt, invalid, orThrow, Refused } from "../domain/refusal.ts";
import type { Importer } from "./importer.ts";
import { formatNamed, IMPORTERS, namesOf } from "./registry.ts";
import type { Source } from "./source.ts";
import { bundleOf } from "./source.ts";
import { notText, startOf } from "./text/decode-text.ts";
import { countLineEnds } from "./text/lines.ts";

export interface Choice {
  readonly importer: Importer;
  /** Only the files that are in its format. */
  readonly source: Source;
  readonly warnings: readonly string[];
}

/** By the name of the format, or else by content. Among several files, the surest format wins. */
export async function chooseImporter(source: Source, format: string | undefined): Promise<Choice> {
  const named = format ? formatNamed(IMPORTERS, format) : undefined;
  if (!source.files) return { importer: named ?? (await recognise(source)), source, warnings: [] };

  const starts = new Map<Source, string>();
  for (const file of source.files) starts.set(file, await startOf(file));
  const filesFor = (one: Importer): Source[] =>
    [...starts].flatMap(([file, start]) =>
      start.trim() !== "" && one.recognises(start, file.name) ? file : [],
    );
  const importer = named ?? IMPORTERS.find((one) => filesFor(one).length > 0);
  const files = importer ? filesFor(importer) : [];
  if (!importer || files.length === 0) {
    throw new Refused(
      invalid(
        "format",
        `None of these is in ${named ? `the format ${named.name}` : "a known format"}: ${fileNames(source.files)}.`,
      ),
    );
  }
  if (files.length > 1 && !importer.takesSeveral) {
    throw new Refused(
      invalid(
        "file",
        `The format ${importer.name} takes one file at a time, and there are ${fileNames(files)}.`,
      ),
    );
  }
  const others = source.files.filter((file) => !files.includes(file));
  return {
    importer,
    source: files.length === 1 ? (files[0] as Source) : await bundleOf(source.name, files),
    warnings:
      others.length > 0
        ? [`Passed over, not being in the format ${importer.name}: ${fileNames(others)}.`]
        : [],
  };
}

function fileNames(files: readonly Source[]): string {
  const shown = files.slice(0, 10).map(({ name }) => excerpt(name));
  return shown.join(", ") + (files.length > shown.length ? ` and ${files.length - shown.length} more` : "");
}

async function recognise(source: Source): Promise<Importer> {
  const start = await startOf(source);
  if (start.trim() === "") throw new Refused(invalid("file", "The file is empty."));
  const nul = start.indexOf("\0");
  const importer = IMPORTERS.find((one) => one.recognises(start, source.name));
  if (!importer && nul >= 0) throw notText(countLineEnds(start.slice(0, nul)) + 1);
  const detail = `The file's format cannot be told from its content. Give one of: ${namesOf(IMPORTERS).join(", ")}.`;
  return orThrow(importer ?? invalid("format", detail));
}
