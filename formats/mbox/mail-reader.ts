import { WorkThread } from "../../commands/work-thread.ts";

import type { ParsedMail } from "./parse-mail.ts";

const MESSAGES_AT_ONCE = 200;
const BYTES_AT_ONCE = 2 * 1024 * 1024;
/** Far more than any honest batch takes, on any machine. */
const PATIENCE_MS = 120_000;

type MailThread = WorkThread<readonly Buffer[], ParsedMail[]>;

/** Parses in a thread of its own, since the parser never pauses and one message may be very large. */
export async function* readMails<T extends { readonly bytes: Buffer }>(
  messages: AsyncIterable<T>,
  fallbackEncoding: string | undefined,
): AsyncGenerator<readonly [T, ParsedMail]> {
  const thread: MailThread = new WorkThread("#mail-worker", { workerData: fallbackEncoding });
  try {
    for await (const batch of batchesOf(messages)) {
      const parsed = await parse(
        thread,
        batch.map(({ bytes }) => bytes),
      );
      for (const [index, message] of batch.entries()) yield [message, parsed[index] ?? TOO_SLOW];
    }
  } finally {
    await thread.end();
  }
}

const TOO_SLOW: ParsedMail = { fault: "It, or one soon after it, takes too long to read" };

async function parse(thread: MailThread, messages: readonly Buffer[]): Promise<ParsedMail[]> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  try {
    return await thread.ask(messages, signal);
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
