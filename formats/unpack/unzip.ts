import { Readable } from "node:stream";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import { excerpt } from "../../domain/refusal.ts";
import type { Source } from "../source.ts";
import { type Allowance, isClutter } from "./allowance.ts";

const CHUNK_BYTES = 256 * 1024;

export interface Zipped {
  readonly name: string;
  bytes(): Promise<AsyncIterable<Uint8Array>>;
}

/**
 * The files in a zip, from its directory alone, so that a bad one is refused before any is unpacked. yauzl rejects
 * a name that leads outside the archive, and a file that grows past its stated size. No name is ever used on disk.
 */
export async function filesInZip(source: Source, allowance: Allowance): Promise<Zipped[]> {
  const zip = await new Promise<ZipFile>((resolve, reject) =>
    yauzl.fromRandomAccessReader(
      new SourceReader(source),
      source.size,
      { autoClose: false, lazyEntries: true },
      (error, opened) => (error ? reject(error) : resolve(opened)),
    ),
  );
  const open = promisify<Entry, Readable>(zip.openReadStream.bind(zip));
  const files: Zipped[] = [];
  for (let entry = await nextEntry(zip); entry; entry = await nextEntry(zip)) {
    const file = entry;
    allowance.takeFile();
    if (file.fileName.endsWith("/") || isClutter(file.fileName)) continue;
    if (file.isEncrypted()) throw new Error(`${excerpt(file.fileName)} has a password`);
    allowance.takeBytes(file.uncompressedSize);
    files.push({ name: file.fileName, bytes: async () => checked(await open(file), file) });
  }
  return files;
}

/** yauzl leaves the checksum to its caller. */
async function* checked(bytes: AsyncIterable<Buffer>, entry: Entry): AsyncGenerator<Buffer> {
  let sum = 0;
  for await (const chunk of bytes) {
    sum = crc32(chunk, sum);
    yield chunk;
  }
  if (sum !== entry.crc32) throw new Error(`${excerpt(entry.fileName)} is damaged`);
}

function nextEntry(zip: ZipFile): Promise<Entry | undefined> {
  return new Promise((resolve, reject) => {
    zip.removeAllListeners().on("entry", resolve).on("end", resolve).on("error", reject).readEntry();
  });
}

class SourceReader extends yauzl.RandomAccessReader {
  readonly #source: Source;

  constructor(source: Source) {
    super();
    this.#source = source;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    const source = this.#source;
    async function* chunks(): AsyncGenerator<Buffer> {
      for (let at = start; at < end; at += CHUNK_BYTES)
        yield await source.read(at, Math.min(CHUNK_BYTES, end - at));
    }
    return Readable.from(chunks(), { objectMode: false });
  }
}
