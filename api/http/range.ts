import type { Request, Response } from "express";
import { Refused, refuse } from "../../domain/refusal.ts";

/** Both ends are included, as in HTTP. */
export interface ByteRange {
  readonly start: number;
  readonly end: number;
}

/**
 * The part that a request asks for, or nothing if it is to get the whole: RFC 9110 lets a server pass over
 * a Range that is malformed or has several parts. Not `request.range`, which refuses a suffix that is
 * longer than the file, where the RFC asks for all of it.
 */
export function rangeOf(
  request: Request,
  response: Response,
  tag: string,
  size: number,
): ByteRange | undefined {
  const { range = "", "if-range": ifRange = tag } = request.headers;
  const [, first = "", last = ""] = /^bytes=(\d*)-(\d*)$/i.exec(range) ?? [];
  const isBackwards = first !== "" && last !== "" && Number(last) < Number(first);
  if (request.method !== "GET" || ifRange !== tag || first + last === "" || isBackwards) return undefined;
  // No Content-Range can describe all of an empty file.
  if (size === 0 && first === "" && Number(last) > 0) return undefined;

  const start = first === "" ? Math.max(0, size - Number(last)) : Number(first);
  const end = first === "" || last === "" ? size - 1 : Math.min(Number(last), size - 1);
  if (start < size) return { start, end };
  response.setHeader("Content-Range", `bytes */${size}`);
  throw new Refused(
    refuse("range-not-satisfiable", `The Range lies outside the file, which has ${size} bytes.`),
  );
}

/** Stops reading once it has enough. It throws if the content ends early, as when it is erased meanwhile. */
export async function* firstBytes(
  chunks: AsyncIterable<Uint8Array>,
  length: number,
): AsyncGenerator<Uint8Array> {
  let missing = length;
  for await (const chunk of chunks) {
    yield chunk.subarray(0, missing);
    missing -= chunk.length;
    if (missing <= 0) return;
  }
  if (missing > 0) throw new Error("The content ended before its stated length.");
}
