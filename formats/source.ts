import { randomUUID } from "node:crypto";
import { type FileHandle, open, unlink } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

const CHUNK_BYTES = 64 * 1024;

/** A file that can be read more than once: a job checks all of it before it writes any. */
export interface Source {
  readonly name: string;
  readonly size: number;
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
    for await (const chunk of bytes) await file.writeFile(chunk);
    return await sourceOf(file, name);
  } catch (error) {
    await file.close();
    throw error;
  }
}

async function sourceOf(file: FileHandle, name: string): Promise<Source> {
  const { size } = await file.stat();
  const read = async (start: number, length: number): Promise<Buffer> => {
    const buffer = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - start)));
    const { bytesRead } = await file.read(buffer, 0, buffer.length, start);
    return buffer.subarray(0, bytesRead);
  };
  return {
    name,
    size,
    read,
    async *open() {
      for (let start = 0; start < size; start += CHUNK_BYTES) yield await read(start, CHUNK_BYTES);
    },
    close: () => file.close(),
  };
}
