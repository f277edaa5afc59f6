import { concatMap, expand, first, type Observable, of } from "rxjs";
import type { Anchor, LoggedEvent } from "../../domain/change.ts";

/** A run of whole changes, and the place in the log where it ends. */
export interface Batch {
  readonly events: readonly LoggedEvent[];
  readonly end: Anchor;
}

/** The log as its readers see it: whole changes, up to where this process has applied them. */
export interface ChangeStream {
  readonly head: Anchor;
  /** The head's position: the present one at once, then each new one. */
  readonly position$: Observable<number>;
  /** The next changes, of about `size` events in all. Empty at the head. */
  batchAfter(position: number, size?: number): Promise<Batch>;
  /** The hash at a position, if the log goes that far. */
  hashAt(position: number): Promise<string | undefined>;
}

/**
 * Hands a consumer each batch after `start`, one at a time, and emits the position that it then
 * reports. Only the position is pushed; a slow consumer pulls from the log, so nothing piles up.
 */
export function follow(
  stream: ChangeStream,
  start: number,
  consume: (batch: Batch, after: number) => Promise<number>,
  pace: { readonly size?: number; readonly before?: (position: number) => Promise<void> } = {},
): Observable<number> {
  const step = (position: number): Observable<number> =>
    stream.position$.pipe(
      first((head) => head > position),
      concatMap(async () => {
        await pace.before?.(position);
        return consume(await stream.batchAfter(position, pace.size), position);
      }),
    );
  return of(start).pipe(expand(step));
}
