import { checkerOf, refusalOf, TOO_DEEP, tidyJson } from "../../commands/validation.ts";
import { UUID, uuidOf } from "../../editors/content/model/properties.ts";
import { type ImportFile, type Upload, unreadable } from "../importer.ts";
import { textOf } from "../text/decode-text.ts";
import { type Piece, parsePiece, splitJson } from "./split-json.ts";
import { FORMAT, type StoredFile, StoredNode, VERSION } from "./stored-tree.ts";

export type ReadNode = StoredNode & { readonly line: number };

export interface Survey {
  readonly top: ReadNode;
  /** Of its content nodes. */
  readonly uuids: readonly string[];
}

const checkNode = checkerOf(StoredNode);

function piecesOf(file: ImportFile): AsyncGenerator<Piece, Piece> {
  return splitJson(textOf(file, "utf-8"));
}

/** Checks that the file is whole, and is an export in a version that is known. */
export async function survey(file: ImportFile): Promise<Survey> {
  const uuids: string[] = [];
  const pieces = piecesOf(file);
  let first: Piece | undefined;
  let count = 0;
  let next = await pieces.next();
  for (; !next.done; next = await pieces.next()) {
    first ??= next.value;
    count += 1;
    const uuid = next.value.text.includes(UUID) ? uuidOf(nodeIn(next.value).properties ?? {}) : undefined;
    if (uuid) uuids.push(uuid);
  }
  const { format, version, nodes } = Object(parsePiece(next.value));
  if (format !== FORMAT) throw unreadable(1, `This JSON is no export: it lacks "format": "${FORMAT}".`);
  if (version !== VERSION) {
    throw unreadable(
      1,
      `This release reads exports of version ${VERSION}, and the file has another "version".`,
    );
  }
  if (
    !first ||
    !Array.isArray(nodes) ||
    nodes.length !== count ||
    nodes.some((one) => !(one instanceof Object))
  ) {
    throw unreadable(1, 'An export has a list of "nodes", and no other list. Each node is an object.');
  }
  return { top: nodeIn(first), uuids };
}

export async function* readNodes(file: ImportFile): AsyncGenerator<ReadNode> {
  for await (const piece of piecesOf(file)) yield nodeIn(piece);
}

function nodeIn(piece: Piece): ReadNode {
  const value = parsePiece(piece);
  if (!tidyJson(value)) throw unreadable(piece.line, TOO_DEEP);
  const fault = checkNode(value);
  if (fault) throw unreadable(piece.line, refusalOf(fault, "the node").detail);
  return { ...(value as StoredNode), line: piece.line };
}

export function uploadOf({ base64, mediaType, fileName }: StoredFile, line: number): Upload {
  const bytes = Buffer.from(base64, "base64");
  // Decoding passes over what is not Base64, and so comes out short.
  if (bytes.length !== Buffer.byteLength(base64, "base64")) {
    throw unreadable(line, "A file's Base64 is damaged.");
  }
  return { bytes, mediaType, fileName };
}
