import { messageOf } from "../../commands/ports/store-faults.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import { unreadable } from "../importer.ts";
import { countLineEnds } from "../text/lines.ts";

/** Well below the longest string that the engine can hold. */
const LONGEST_PIECE = 400 * 1024 * 1024;
const LONGEST_FRAME = 32 * 1024 * 1024;
const PIECE_DEPTH = 3;

export interface Piece {
  readonly line: number;
  readonly text: string;
}

/**
 * Cuts a document of the form `{ ..., "nodes": [{...}, {...}] }` into its innermost listed objects, so
 * that it is never in memory as a whole. It returns the frame: the rest, with `{}` for each object.
 * It only counts brackets. `JSON.parse` judges the pieces and the frame.
 */
export async function* splitJson(chunks: AsyncIterable<string>): AsyncGenerator<Piece, Piece> {
  let frame = "";
  let piece = "";
  let line = 1;
  let depth = 0;
  let isInString = false;
  /** Where in this chunk a character stands that a backslash has escaped. */
  let escaped = -1;

  for await (const chunk of chunks) {
    let from = 0;
    for (const { 0: mark, index } of chunk.matchAll(/["\\{}[\]]/g)) {
      if (index === escaped) continue;
      if (mark === "\\") escaped = index + 1;
      else if (mark === '"') isInString = !isInString;
      if (isInString || mark === '"' || mark === "\\") continue;

      const opens = mark === "{" || mark === "[";
      depth += opens ? 1 : -1;
      if (opens && depth === PIECE_DEPTH) {
        const between = piece + chunk.slice(from, index);
        frame += between;
        line += countLineEnds(between);
        [piece, from] = ["", index];
      } else if (!opens && depth === PIECE_DEPTH - 1) {
        const text = piece + chunk.slice(from, index + 1);
        yield { line, text };
        const lines = countLineEnds(text);
        frame += `{}${"\n".repeat(lines)}`;
        line += lines;
        [piece, from] = ["", index + 1];
      }
    }
    piece += chunk.slice(from);
    escaped -= chunk.length;
    if (
      piece.length > (depth < PIECE_DEPTH ? LONGEST_FRAME : LONGEST_PIECE) ||
      frame.length > LONGEST_FRAME
    ) {
      throw unreadable(line, "This part of the file is too large.");
    }
    await yieldIfBusy();
  }
  if (depth >= PIECE_DEPTH) {
    throw unreadable(line, "The node that starts here never ends. Is the file cut off?");
  }
  return { line: 1, text: frame + piece };
}

export function parsePiece({ line, text }: Piece): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const stated = /at position (\d+)/.exec(message)?.[1];
    const position = message.includes("end of JSON") ? text.trimEnd().length : Number(stated ?? 0);
    const cause = message.replace(/( in JSON)? at position.*|, (\.\.\.)?".*$/s, "");
    throw unreadable(line + countLineEnds(text.slice(0, position)), `This is not valid JSON: ${cause}.`);
  }
}
