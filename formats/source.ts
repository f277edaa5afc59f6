import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { Writable } from "node:stream";
import { pipeline } from "node:stream/promises";

const CHUNK_BYTES = 64 * 1024;

/** A file that can be read more than once: a job checks all of it before it writes any. */
export interface Source {
  readonly name: string;
  readonly size: number;
  /** Of a folder or an archive that holds several. Its own bytes are theirs, one after another. */
  readonly files?: readonly Source[];
  open(): AsyncIterable<Buffer>;
  /** Fewer bytes at the end of the file. */
  read(start: number, length: number): Promise<Buffer>;
  close(): Promise<void>;
}

export async function openSource(path: string): Promise<Source> {
  return sourceOf(await open(path), basename(path));
}

/** Keeps a stream in a private file. The file has no name on disk, so not even a crash leaves it behind. */
export async function spoolSource(bytes: AsyncIterable<Uint8Array>, name: string): Promise<Source> {
  const path = join(tmpdir(), `sysop-import-${randomUUID()}`);
  const file = await open(path, "wx+", 0o600);
  try {
    await unlink(path);
    await pipeline(bytes, appendingTo(file));
    return await sourceOf(file, name);
  } catch (error) {
    await file.close();
    throw error;
  }
}

/**
 * Writes many small chunks in one call, while the next ones are made. Node's own file stream would close the descriptor
 * when it fails, whatever `autoClose` says, and the handle would then close it a second time.
 */
function appendingTo(file: FileHandle): Writable {
  return new Writable({
    highWaterMark: 16 * CHUNK_BYTES,
    writev: (chunks, done) =>
      void file.appendFile(Buffer.concat(chunks.map(({ chunk }) => chunk))).then(() => done(), done),
  });
}

async function sourceOf(file: FileHandle, name: string): Promise<Source> {
  const { size } = await file.stat();
  const read = async (start: number, length: number): Promise<Buffer> => {
    const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - start)));
    const { bytesRead } = await file.read(buffer, 0, buffer.length, start);
    return buffer.subarray(0, bytesRead);
  };
  return { name, size, read, open: () => chunksOf(size, read), close: () => file.close() };
}

async function* chunksOf(size: number, read: Source["read"]): AsyncGenerator<Buffer> {
  for (let start = 0; start < size; start += CHUNK_BYTES) yield await read(start, CHUNK_BYTES);
}

const LINE_END = Buffer.from("\n");

/** Several files as one, each without its UTF-8 mark and with a line's end after it. */
export async function bundleOf(name: string, files: readonly Source[]): Promise<Source> {
  const pieces: Pick<Source, "size" | "read">[] = [];
  for (const file of files) {
    const mark = (await file.read(0, 3)).toString("hex") === "efbbbf" ? 3 : 0;
    pieces.push(
      { size: file.size - mark, read: (start, length) => file.read(start + mark, length) },
      { size: LINE_END.length, read: async () => LINE_END },
    );
  }
  const size = pieces.reduce((sum, piece) => sum + piece.size, 0);
  const read = async (start: number, length: number): Promise<Buffer> => {
    const parts: Buffer[] = [];
    let offset = 0;
    for (const piece of pieces) {
      const [from, to] = [Math.max(start - offset, 0), Math.min(start + length - offset, piece.size)];
      if (from < to) parts.push(await piece.read(from, to - from));
      offset += piece.size;
    }
    return Buffer.concat(parts);
  };
  return { name, size, files, read, open: () => chunksOf(size, read), close: () => closeAll(files) };
}

export async function closeAll(files: readonly Pick<Source, "close">[]): Promise<void> {
  await Promise.all(files.map((file) => file.close()));
}
