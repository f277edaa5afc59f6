import type { SaxesParser } from "saxes";
import type { TextFile } from "../../text/decode-text.ts";
import { readXml } from "../../xml/read-xml.ts";
import { Declarations } from "../namespaces.ts";
import type { FileNode, ViewReader } from "./file-node.ts";
import { documentViewReader } from "./read-document-view.ts";
import { systemViewReader } from "./read-system-view.ts";

/** The nodes of a file in either view, parents first, as it streams by. Its first element tells the view. */
export function readNodes(file: TextFile, declarations = new Declarations()): AsyncGenerator<FileNode> {
  return readXml<FileNode>(file, { listen: (parser, emit) => listen(parser, file, declarations, emit) });
}

function listen(
  parser: SaxesParser,
  file: TextFile,
  declarations: Declarations,
  emit: (node: FileNode) => void,
): void {
  let reader: ViewReader | undefined;
  let line = 1;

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
}
