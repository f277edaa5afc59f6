import { invalid, Refused } from "../../domain/refusal.ts";
import type { ImportFile } from "../importer.ts";
import { unreadable } from "../importer.ts";
import type { Source } from "../source.ts";
import { startOf } from "../text/decode-text.ts";
import { inFile, readXml, rootElementOf } from "../xml/read-xml.ts";

/** One record of a dump. Which attributes it has depends on its table. */
export type Row = Readonly<Record<string, string | undefined>>;

export async function tableOf(source: Source): Promise<string | undefined> {
  return rootElementOf(await startOf(source))?.toLowerCase();
}

/** Calls `take` with each row of every file that holds the table. Says whether there was such a file. */
export async function eachRow(
  file: ImportFile,
  table: string,
  take: (row: Row, line: number) => void,
): Promise<boolean> {
  let isThere = false;
  for (const source of file.source.files ?? [file.source]) {
    if ((await tableOf(source)) !== table) continue;
    if (isThere)
      throw new Refused(
        invalid("file", `There are two tables of ${table}. Import one site's dump at a time.`),
      );
    isThere = true;
    await inFile(file, source, async (one) => {
      const rows = readXml<never>(one, {
        isLenient: true,
        listen: (parser) =>
          parser.on("opentag", ({ name, attributes }) => {
            if (name === "row") take(attributes as Row, parser.line);
          }),
      });
      await rows.next();
    });
  }
  return isThere;
}

export function idIn(row: Row, attribute: string, line: number): string {
  const id = row[attribute];
  if (id === undefined || !/^-?\d{1,15}$/.test(id))
    throw unreadable(line, `The row's ${attribute} is missing or not a number.`);
  return id;
}

/** A dump's times are in UTC, and do not say so. */
export function dateIn({ CreationDate = "" }: Row, line: number): string {
  const time = /^\d{4}-\d\d-\d\dT/.test(CreationDate)
    ? Date.parse(CreationDate.replace(/Z?$/, "Z"))
    : Number.NaN;
  if (Number.isNaN(time)) throw unreadable(line, "The row's CreationDate is missing or not a time.");
  // Writing a time takes longer than reading one. Only a 29th or later can have run over into the next month.
  return /^.{8}([01]\d|2[0-8])T([01]\d|2[0-3]):\d\d:\d\d\.\d{3}$/.test(CreationDate)
    ? `${CreationDate}Z`
    : new Date(time).toISOString();
}
