import { openNode, type Reading } from "../projections/reading/reading.ts";
import { yieldIfBusy } from "../projections/reading/yield-if-busy.ts";
import { EXPORTERS, formatNamed, optionValues } from "./registry.ts";

const CHUNK_CHARACTERS = 64 * 1024;

export interface ExportRequest {
  readonly reading: Reading;
  /** An id or a path. */
  readonly node: string;
  readonly format: string;
  /** Holds the format's options, among whatever else the caller was given. */
  readonly given: object;
}

export interface ExportFile {
  readonly fileName: string;
  readonly mediaType: string;
  readonly chunks: AsyncIterable<string>;
}

/** Any refusal comes from here, while an answer can still say so, and not from the chunks. */
export async function exportFile({ reading, node, format, given }: ExportRequest): Promise<ExportFile> {
  const exporter = formatNamed(EXPORTERS, format);
  const options = optionValues(EXPORTERS, exporter, given);
  const top = openNode(reading, node);
  const rest = gathered(exporter.write({ reading, top, options }));
  const first = await rest.next();

  async function* chunks(): AsyncGenerator<string> {
    if (!first.done) yield first.value;
    yield* rest;
  }
  const fileName = `${top.name || top.kind}.${exporter.extension}`;
  return { fileName, mediaType: exporter.mediaType, chunks: chunks() };
}

async function* gathered(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let chunk = "";
  for await (const piece of pieces) {
    chunk += piece;
    await yieldIfBusy();
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk !== "") yield chunk;
}
