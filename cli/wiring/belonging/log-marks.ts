import { setTimeout } from "node:timers/promises";
import { concatMap, filter, throttleTime } from "rxjs";
import type { ChangeStream } from "../../../commands/ports/change-stream.ts";
import { everyRecord, type Records } from "../../../commands/ports/vault.ts";
import type { Anchor } from "../../../domain/change.ts";
import type { Stores } from "../../../stores/open-stores.ts";
import { type Founding, foundingOf } from "./founding.ts";

// What a vault notes about the logs that it has served. Vaults from before these notes have none.

export const LOG_MARKS = "logs";
export const FOUNDING_CLAIM = "founding";
const MARK_EVERY_MS = 5000;
/** A founding that has left no mark this long after its claim is taken to have been cut off. */
const FOUNDING_MS = 10_000;

export type LogMark =
  | { readonly type: "founding"; readonly place: string; readonly at: number }
  | { readonly type: "served"; readonly founding: Founding; readonly place: string; readonly head: Anchor }
  | { readonly type: "shared"; readonly founding: Founding; readonly since: string };

export async function marksIn(records: Records): Promise<LogMark[]> {
  return (await everyRecord<LogMark>(records, LOG_MARKS)).map(({ value }) => value);
}

export function putMark(records: Records, value: Exclude<LogMark, { type: "founding" }>): Promise<void> {
  return records.put({ shelf: LOG_MARKS, key: `${value.type} ${value.founding.log}`, value });
}

/**
 * Of empty logs that start together on one vault, one alone may be founded. `false` means that another
 * has the claim, and that the stores are to be looked at again.
 */
export async function claimFounding(records: Records, place: string): Promise<boolean> {
  const earlier = await records.get<LogMark & { type: "founding" }>(LOG_MARKS, FOUNDING_CLAIM);
  if (earlier && earlier.place !== place && Math.abs(Date.now() - earlier.at) < FOUNDING_MS) {
    return setTimeout(200, false);
  }
  const value: LogMark = { type: "founding", place, at: Date.now() };
  return records.swap<LogMark>({ shelf: LOG_MARKS, key: FOUNDING_CLAIM, value }, earlier);
}

/** Notes where the log is and how far it has come, now and then and at the end. Returns that end. */
export function keepMarking(
  { log, vault }: Stores,
  stream: ChangeStream,
  place: string,
): () => Promise<void> {
  let founding: Founding | undefined;
  let marked = 0;
  let marking = Promise.resolve();
  const write = async (): Promise<void> => {
    const { position, hash } = stream.head;
    if (position === marked) return;
    founding ??= await foundingOf(log);
    if (founding) await putMark(vault.records, { type: "served", founding, place, head: { position, hash } });
    marked = position;
  };
  // A site on a full disk can still be read, so a mark that cannot be written is left for the next time.
  const mark = (): Promise<void> => (marking = marking.then(write).catch(() => undefined));
  const subscription = stream.position$
    .pipe(
      filter((position) => position > 0),
      throttleTime(MARK_EVERY_MS, undefined, { leading: true, trailing: true }),
      concatMap(mark),
    )
    .subscribe();
  return () => {
    subscription.unsubscribe();
    return mark();
  };
}
