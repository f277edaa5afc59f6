import { SaxesParser } from "saxes";
import { excerpt, Refused, refuse } from "../../domain/refusal.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { ImportFile } from "../importer.ts";
import { unreadable } from "../importer.ts";
import type { Source } from "../source.ts";
import type { TextFile } from "../text/decode-text.ts";
import { startOf, textOf } from "../text/decode-text.ts";

/** What real exports get wrong without putting their structure in doubt. The text stays as it was written. */
const BLEMISHES =
  /^(disallowed character\.|malformed character entity|undefined entity|an XML declaration must be at)/i;

export interface XmlReader<T> {
  /** Passes over control characters, unknown entities and blank lines before the declaration. */
  readonly isLenient?: boolean;
  /** Sets the parser's handlers for tags and text. */
  listen(parser: SaxesParser, emit: (item: T) => void): void;
}

/** What a reader makes of an XML file, as it streams by. No entity is ever resolved, and nothing is fetched. */
export async function* readXml<T>(file: TextFile, reader: XmlReader<T>): AsyncGenerator<T> {
  const ready: T[] = [];
  const parser = new SaxesParser();
  parser.on("error", ({ message }) => {
    const { line, column } = parser;
    const cause = message.replace(/^[\d:]+ /, "").slice(0, 200);
    if (reader.isLenient && BLEMISHES.test(cause)) return;
    const hint = cause.startsWith("unclosed tag") ? ". The file seems to be cut off." : "";
    const detail = `At line ${line}, column ${column}: This is not well-formed XML: ${cause}${hint}`;
    throw new Refused(refuse("invalid", detail, { line, column }));
  });
  parser.on("doctype", () => {
    throw unreadable(parser.line, "A DOCTYPE is not accepted, since entities are never resolved. Remove it.");
  });
  reader.listen(parser, (item) => ready.push(item));

  const declared = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/.exec(await startOf(file.source))?.[1];
  // Text that could be read without a byte-order mark is not UTF-16, whatever an editor left in its first line.
  const encoding = /^utf-?(16|32)/i.test(declared ?? "") ? undefined : declared;
  for await (const text of textOf(file, encoding)) {
    parser.write(text);
    yield* ready.splice(0);
    await yieldIfBusy();
  }
  parser.close();
  yield* ready;
}

/** The name of the first element in the start of a file, if it is XML. */
export function rootElementOf(start: string): string | undefined {
  let rest = start.trimStart();
  while (rest.startsWith("<?") || rest.startsWith("<!--")) {
    const closer = rest.startsWith("<?") ? "?>" : "-->";
    const end = rest.indexOf(closer);
    if (end < 0) return undefined;
    rest = rest.slice(end + closer.length).trimStart();
  }
  return /^<([\w:.-]+)/.exec(rest)?.[1];
}

/** Runs `read` on one file among several, whose name then stands before the place in any refusal. */
export async function inFile<T>(
  file: ImportFile,
  source: Source,
  read: (one: ImportFile) => Promise<T>,
): Promise<T> {
  if (!file.source.files) return read(file);
  const named = (sentence: string): string => `${excerpt(source.name)}: ${sentence}`;
  try {
    return await read({ ...file, source, warn: (sentence) => file.warn(named(sentence)) });
  } catch (error) {
    throw error instanceof Refused
      ? new Refused({ ...error.refusal, detail: named(error.refusal.detail) })
      : error;
  }
}
