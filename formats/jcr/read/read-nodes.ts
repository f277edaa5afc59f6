import { SaxesParser } from "saxes";
import { Refused, refuse } from "../../../domain/refusal.ts";
import { yieldIfBusy } from "../../../projections/reading/yield-if-busy.ts";
import { unreadable } from "../../importer.ts";
import { startOf, type TextFile, textOf } from "../../text/decode-text.ts";
import { Declarations } from "../namespaces.ts";
import type { FileNode, ViewReader } from "./file-node.ts";
import { documentViewReader } from "./read-document-view.ts";
import { systemViewReader } from "./read-system-view.ts";

/** The nodes of a file in either view, parents first, as it streams by. Its first element tells the view. */
export async function* readNodes(
  file: TextFile,
  declarations = new Declarations(),
): AsyncGenerator<FileNode> {
  const ready: FileNode[] = [];
  const parser = parserFor(file, declarations, (node) => ready.push(node));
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

function parserFor(file: TextFile, declarations: Declarations, emit: (node: FileNode) => void): SaxesParser {
  const parser = new SaxesParser();
  let reader: ViewReader | undefined;
  let line = 1;

  parser.on("error", ({ message }) => {
    const { line, column } = parser;
    const detail = `At line ${line}, column ${column}: This is not well-formed XML: ${message.replace(/^[\d:]+ /, "").slice(0, 200)}`;
    throw new Refused(refuse("invalid", detail, { line, column }));
  });
  parser.on("doctype", () => {
    throw unreadable(parser.line, "A DOCTYPE is not accepted, since entities are never resolved. Remove it.");
  });
  parser.on("opentagstart", () => {
    // The parser has read one character past the name by now, which may have been the line's end.
    line = parser.column === 0 ? parser.line - 1 : parser.line;
  });
  parser.on("opentag", (tag) => {
    const attributes = declarations.read(tag.attributes);
    const name = declarations.standardised(tag.name, { isElement: true });
    reader ??= name === "sv:node" ? systemViewReader(emit, file.warn) : documentViewReader(emit);
    reader.open({ name, attributes, line });
  });
  parser.on("text", (text) => reader?.text(text, parser.line));
  parser.on("cdata", (text) => reader?.text(text, parser.line));
  parser.on("closetag", () => reader?.close());
  return parser;
}
