import { createHash } from "node:crypto";
import { createWriteStream } from "node:fs";
import { open, realpath, rename, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { messageOf, Unusable } from "../../commands/ports/store-faults.ts";
import type { Entry } from "./entries.ts";
import { FORMAT, HEADING, isBackup } from "./read-file.ts";

const BLOCK_CHARACTERS = 256 * 1024;

/** The file appears whole or not at all, and only its owner may read it. Gives its size. */
export async function writeBackup(file: string, entries: AsyncIterable<Entry>): Promise<number> {
  const target = await realpath(file).catch(() => file);
  const unfinished = `${target}.${process.pid}.partial`;
  try {
    await checkReplaceable(target);
    await pipeline(
      blocksOf(entries),
      createGzip({ level: 3, chunkSize: BLOCK_CHARACTERS }),
      createWriteStream(unfinished, { mode: 0o600 }),
    );
    // Windows flushes only a file that is open for writing.
    await flush(unfinished, "r+");
    await rename(unfinished, target);
    // Not every system can flush a folder.
    await flush(dirname(target), "r").catch(() => undefined);
    return (await stat(target)).size;
  } catch (error) {
    await rm(unfinished, { force: true }).catch(() => undefined);
    const isFileFault = error instanceof Error && "syscall" in error;
    throw isFileFault ? new Unusable(`Cannot write ${file}: ${messageOf(error)}`) : error;
  }
}

/** A slip of the hand must not cost the log, or any other file. */
async function checkReplaceable(file: string): Promise<void> {
  const found = await stat(file).catch(() => undefined);
  if (!found || (found.isFile() && (found.size === 0 || (await isBackup(file))))) return;
  throw new Unusable(`${file} exists and is not a backup, so it is left alone. Choose another name.`);
}

async function* blocksOf(entries: AsyncIterable<Entry>): AsyncGenerator<string> {
  const digest = createHash("sha256");
  let block = `${HEADING}${FORMAT}\n`;
  for await (const entry of entries) {
    block += `${JSON.stringify(entry)}\n`;
    if (block.length < BLOCK_CHARACTERS) continue;
    digest.update(block);
    yield block;
    block = "";
  }
  yield `${block}${JSON.stringify({ type: "end", sha256: digest.update(block).digest("hex") })}\n`;
}

async function flush(path: string, flags: "r" | "r+"): Promise<void> {
  const handle = await open(path, flags);
  await handle.sync().finally(() => handle.close());
}
