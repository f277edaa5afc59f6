import { createWriteStream, existsSync } from "node:fs";
import { mkdir, open, readdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { crc32 } from "node:zlib";
import type { SnapshotStore } from "../commands/ports/snapshot-store.ts";

const HEAD_BYTES = 8;
/** No save takes this long, so a partial file of this age was left by a process that died. */
const ABANDONED_MS = 600_000;

/** Each line is framed by its length and its CRC-32, and an empty frame ends the file. */
export class SnapshotFile implements SnapshotStore {
  readonly #path: string;

  constructor(folder: string) {
    this.#path = join(folder, "snapshot");
  }

  async *read(): AsyncGenerator<string> {
    if (!existsSync(this.#path)) return;
    const file = await open(this.#path);
    try {
      let left = (await file.stat()).size;
      const take = async (length: number): Promise<Buffer> => {
        left -= length;
        if (left < 0) throw new Error("The snapshot is cut short.");
        return (await file.read(Buffer.allocUnsafe(length), 0, length)).buffer;
      };
      for (let head = await take(HEAD_BYTES); head.readUInt32LE(0) > 0; head = await take(HEAD_BYTES)) {
        const line = await take(head.readUInt32LE(0));
        if (crc32(line) !== head.readUInt32LE(4)) throw new Error("The snapshot is damaged.");
        yield line.toString();
      }
      if (left > 0) throw new Error("The snapshot is damaged.");
    } finally {
      await file.close();
    }
  }

  async write(lines: AsyncIterable<string>): Promise<void> {
    await mkdir(dirname(this.#path), { recursive: true, mode: 0o700 });
    await this.#removeAbandoned();
    const partial = `${this.#path}.${process.pid}.partial`;
    try {
      await pipeline(framed(lines), createWriteStream(partial));
      await rename(partial, this.#path);
    } finally {
      await rm(partial, { force: true });
    }
  }

  async #removeAbandoned(): Promise<void> {
    const folder = dirname(this.#path);
    for (const name of (await readdir(folder)).filter((one) => /^snapshot\.\d+\.partial$/.test(one))) {
      const path = join(folder, name);
      if (Date.now() - (await stat(path)).mtimeMs > ABANDONED_MS) await rm(path, { force: true });
    }
  }
}

async function* framed(lines: AsyncIterable<string>): AsyncGenerator<Buffer> {
  for await (const line of lines) {
    const bytes = Buffer.from(line);
    const head = Buffer.alloc(HEAD_BYTES);
    head.writeUInt32LE(bytes.length, 0);
    head.writeUInt32LE(crc32(bytes), 4);
    yield head;
    yield bytes;
  }
  yield Buffer.alloc(HEAD_BYTES);
}
