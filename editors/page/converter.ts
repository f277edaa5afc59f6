import { WorkThread } from "../../commands/work-thread.ts";

import { ContentMemo } from "../../projections/reading/content-memo.ts";
import type { Flavour, MarkdownPage } from "./markdown.ts";
import { convertMarkdown } from "./markdown.ts";

// The parser never pauses, and a crafted page can keep it busy for seconds or make it fill the memory.
// So it runs in a thread of its own, one page at a time, which is ended if it goes past these bounds.

const PATIENCE_MS = 5000;
const HEAP_MEGABYTES = 256;

/** The worst text of this length takes a few milliseconds, which is no more than a trip to the thread. */
const SHORT_ENOUGH = 2000;

const converted = new ContentMemo<MarkdownPage | undefined>(
  32 * 1024 * 1024,
  (page) => 2 * (page?.pieces.reduce((sum, { length }) => sum + length, 0) ?? 0),
);
let queue: Promise<unknown> = Promise.resolve();
const thread = new WorkThread<[string, Flavour], MarkdownPage | undefined>("#converter-worker", {
  resourceLimits: { maxOldGenerationSizeMb: HEAP_MEGABYTES },
});

/** Nothing for a source that takes too much time or memory, or grows too much. `key` is the id of its content. */
export function convertOnce(
  key: string,
  source: string,
  flavour: Flavour,
): Promise<MarkdownPage | undefined> {
  return converted.of(`${flavour} ${key}`, () => convertSafely(source, flavour));
}

export async function convertSafely(source: string, flavour: Flavour): Promise<MarkdownPage | undefined> {
  if (source.length <= SHORT_ENOUGH) return convertMarkdown(source, flavour);
  const page = queue.then(() => convertInThread(source, flavour));
  queue = page.catch(() => undefined);
  return page;
}

async function convertInThread(source: string, flavour: Flavour): Promise<MarkdownPage | undefined> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  try {
    return await thread.ask([source, flavour], signal);
  } catch (error) {
    if (signal.aborted || Object(error).code === "ERR_WORKER_OUT_OF_MEMORY") return undefined;
    throw error;
  }
}
