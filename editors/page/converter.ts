import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import { sha256Of } from "../../commands/content.ts";
import type { MarkdownPage } from "./markdown.ts";

// The parser never pauses, and a crafted page can keep it busy for seconds or make it fill the memory.
// So it runs in a thread of its own, one page at a time, which is ended if it goes past these bounds.

const PATIENCE_MS = 5000;
const HEAP_MEGABYTES = 256;

/** What took longer than this is remembered for a while, so that its readers do not hold up other pages. */
const SLOW_MS = 50;
const REMEMBERED_MS = 60_000;
const MOST_REMEMBERED = 8;

const remembered = new Map<string, MarkdownPage | undefined>();
let queue: Promise<unknown> = Promise.resolve();
let thread: Worker | undefined;

/** Nothing for a source that takes too much time or memory, or grows too much. */
export async function convertInThread(source: string): Promise<MarkdownPage | undefined> {
  const key = sha256Of(source);
  if (remembered.has(key)) return remembered.get(key);
  const page = queue.then(() =>
    remembered.has(key) ? remembered.get(key) : convertAndRemember(key, source),
  );
  queue = page.catch(() => undefined);
  return page;
}

async function convertAndRemember(key: string, source: string): Promise<MarkdownPage | undefined> {
  const began = performance.now();
  const page = await convert(source);
  if (performance.now() - began > SLOW_MS && remembered.size < MOST_REMEMBERED) {
    remembered.set(key, page);
    setTimeout(() => remembered.delete(key), REMEMBERED_MS).unref();
  }
  return page;
}

async function convert(source: string): Promise<MarkdownPage | undefined> {
  thread ??= startThread();
  const signal = AbortSignal.timeout(PATIENCE_MS);
  thread.postMessage(source);
  try {
    return (await once(thread, "message", { signal }))[0];
  } catch (error) {
    await thread.terminate();
    thread = undefined;
    if (signal.aborted || Object(error).code === "ERR_WORKER_OUT_OF_MEMORY") return undefined;
    throw error;
  }
}

function startThread(): Worker {
  const resourceLimits = { maxOldGenerationSizeMb: HEAP_MEGABYTES };
  const worker = new Worker(createRequire(import.meta.url).resolve("#converter-worker"), { resourceLimits });
  // One that is being ended may still fail, and an error without a listener would end the process.
  worker.on("error", () => undefined);
  worker.unref();
  return worker;
}
