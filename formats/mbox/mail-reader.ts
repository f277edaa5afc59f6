import { once } from "node:events";
import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";
import type { ParsedMail } from "./parse-mail.ts";

const MESSAGES_AT_ONCE = 200;
const BYTES_AT_ONCE = 2 * 1024 * 1024;
/** Far more than any honest batch takes, on any machine. */
const PATIENCE_MS = 120_000;

/** Parses in a thread of its own, since the parser never pauses and one message may be very large. */
export async function* readMails<T extends { readonly bytes: Buffer }>(
  messages: AsyncIterable<T>,
  fallbackEncoding: string | undefined,
): AsyncGenerator<readonly [T, ParsedMail]> {
  const worker = new Worker(createRequire(import.meta.url).resolve("#mail-worker"), {
    workerData: fallbackEncoding,
  });
  // Between batches nobody is listening, and an error without a listener would end the process.
  worker.on("error", () => undefined);
  try {
    for await (const batch of batchesOf(messages)) {
      const parsed = await parse(
        worker,
        batch.map(({ bytes }) => bytes),
      );
      for (const [index, message] of batch.entries()) yield [message, parsed[index] ?? TOO_SLOW];
    }
  } finally {
    await worker.terminate();
  }
}

const TOO_SLOW: ParsedMail = { fault: "It, or one soon after it, takes too long to read" };

async function parse(worker: Worker, messages: readonly Buffer[]): Promise<ParsedMail[]> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  worker.postMessage(messages);
  try {
    return (await once(worker, "message", { signal }))[0];
  } catch (error) {
    if (signal.aborted) return [];
    throw error;
  }
}

async function* batchesOf<T extends { readonly bytes: Buffer }>(
  messages: AsyncIterable<T>,
): AsyncGenerator<T[]> {
  let batch: T[] = [];
  let bytes = 0;
  for await (const message of messages) {
    batch.push(message);
    bytes += message.bytes.length;
    if (batch.length < MESSAGES_AT_ONCE && bytes < BYTES_AT_ONCE) continue;
    yield batch;
    batch = [];
    bytes = 0;
  }
  if (batch.length > 0) yield batch;
}
