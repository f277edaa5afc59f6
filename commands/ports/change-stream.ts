import { setImmediate } from "node:timers/promises";
import { first, Observable } from "rxjs";
import type { Anchor, LoggedEvent } from "../../domain/change.ts";

/** A run of whole changes, and the place in the log where it ends. */
export interface Batch {
  readonly events: readonly LoggedEvent[];
  readonly end: Anchor;
}

export interface HashedBatch extends Batch {
  /** The log's hash at each of the events. */
  readonly hashes: readonly string[];
}

/** The log as its readers see it: whole changes, up to where this process has applied them. */
export interface ChangeStream {
  readonly head: Anchor;
  /** The head's position: the present one at once, then each new one. */
  readonly position$: Observable<number>;
  /** The next changes, of about `size` events in all. Empty at the head. */
  batchAfter(position: number, size?: number): Promise<HashedBatch>;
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
  consume: (batch: HashedBatch, after: number) => Promise<number>,
  pace: { readonly size?: number; readonly before?: (position: number) => Promise<void> } = {},
): Observable<number> {
  return new Observable((subscriber) => {
    const news = (position: number): Promise<void> =>
      new Promise((resolve) => {
        const grown$ = stream.position$.pipe(first((head) => head > position));
        subscriber.add(grown$.subscribe(() => resolve()));
      });

    async function pull(): Promise<void> {
      let position = start;
      subscriber.next(position);
      while (!subscriber.closed) {
        // The pause comes first. On a busy site there is news by its end, and no need to listen for any.
        await (pace.before ? pace.before(position) : setImmediate());
        if (stream.head.position <= position) {
          await news(position);
        } else if (!subscriber.closed) {
          position = await consume(await stream.batchAfter(position, pace.size), position);
          subscriber.next(position);
        }
      }
    }
    pull().catch((fault) => subscriber.error(fault));
  });
}
