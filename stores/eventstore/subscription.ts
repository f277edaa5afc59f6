import { setTimeout } from "node:timers/promises";
import { END, type RecordedEvent, type StreamSubscription } from "@eventstore/db-client";
import type { Connection } from "./connection.ts";

const AGAIN_AFTER_MS = 250;

interface Listener {
  /** Each time that the subscription is confirmed. Events may have been missed just before. */
  onStart(): void;
  onEvent(event: RecordedEvent): void;
}

/** Follows the stream from its end, and subscribes again however a subscription ends. Returns a function that stops it. */
export function keepSubscribed({ client, link, stream, call }: Connection, listener: Listener): () => void {
  const stopped = new AbortController();
  let subscription: StreamSubscription | undefined;
  const unsubscribe = (): void => {
    subscription?.unsubscribe().catch(() => undefined);
    subscription?.destroy();
  };

  async function run(): Promise<void> {
    while (!stopped.signal.aborted) {
      try {
        subscription = client.subscribeToStream(stream, { ...call, fromRevision: END });
        subscription.on("confirmation", listener.onStart).on("error", () => undefined);
        for await (const { event } of subscription) if (event) listener.onEvent(event);
      } catch {
        // A store that is down shows in every read and append. Here there is only the next try.
      } finally {
        unsubscribe();
      }
      await setTimeout(AGAIN_AFTER_MS, undefined, { signal: stopped.signal }).catch(() => undefined);
    }
  }

  const moving = link.dropped$.subscribe(unsubscribe);
  void run();
  return () => {
    moving.unsubscribe();
    stopped.abort();
    unsubscribe();
  };
}
