import { setTimeout as sleep } from "node:timers/promises";
import {
  AccessDeniedError,
  BACKWARDS,
  END,
  type ReadStreamOptions,
  type RecordedEvent,
  StreamDeletedError,
  StreamNotFoundError,
} from "@eventstore/db-client";
import { Unavailable, Unusable } from "../../commands/ports/store-faults.ts";
import type { Connection } from "./connection.ts";
import { NoAnswer, PATIENCE_MS } from "./link.ts";

const PAUSES_MS = [20, 100, 300];

export const LAST_EVENT = { direction: BACKWARDS, fromRevision: END, maxCount: 1 } as const;

/** The client repeats nothing by itself. No new attempt begins after `patienceMs`. */
export async function persist<T>(
  { link, stream }: Connection,
  patienceMs: number,
  attempt: () => Promise<T>,
): Promise<T> {
  const end = Date.now() + patienceMs;
  for (let failures = 0; ; failures += 1) {
    try {
      return await link.call(attempt);
    } catch (error) {
      if (error instanceof StreamDeletedError) {
        throw new Unusable(
          `The stream "${stream}" has been deleted. Restore a backup into another, named with stream= in the URL.`,
        );
      }
      const pause = PAUSES_MS[failures];
      const isHopeless = error instanceof AccessDeniedError || Date.now() >= end;
      if (pause === undefined || isHopeless) throw new Unavailable("log", error);
      await sleep(pause);
    }
  }
}

/** A stream that is missing has no events. */
export function readEvents(
  connection: Connection,
  stream: string,
  range: ReadStreamOptions,
): Promise<RecordedEvent[]> {
  return persist(connection, PATIENCE_MS, () => readOnce(connection, stream, range));
}

/** The client gives reads no deadline, so one on which nothing arrives is ended here. */
async function readOnce(
  { client, call }: Connection,
  stream: string,
  range: ReadStreamOptions,
): Promise<RecordedEvent[]> {
  const reading = client.readStream(stream, { ...call, ...range });
  const stalled = setTimeout(() => reading.destroy(new NoAnswer()), PATIENCE_MS);
  const events: RecordedEvent[] = [];
  try {
    for await (const { event } of reading) {
      if (event) events.push(event);
      stalled.refresh();
    }
    return events;
  } catch (error) {
    reading.on("error", () => undefined);
    reading.cancel().catch(() => undefined);
    if (error instanceof StreamNotFoundError) return [];
    throw error;
  } finally {
    clearTimeout(stalled);
  }
}
