import { createParser } from "eventsource-parser";
import { Observable } from "rxjs";
import type { EventResource } from "../../projections/resources.ts";
import { isTransient, pause, type Transport } from "./transport.ts";

/** The server sends a heartbeat every ten seconds, so a longer silence means a dead line. */
const SILENCE_MS = 25_000;
const LONGEST_PAUSE_MS = 5000;

export interface FeedOptions {
  /** A position, or the id of the last event handled. From the beginning by default. */
  readonly after?: number | string;
  /** A node's id or path. */
  readonly under?: string;
  readonly types?: readonly string[];
  /** Told the place to resume from, also when it moves past events that were filtered out. */
  onPosition?(id: string): void;
  onConnection?(isConnected: boolean): void;
}

/** Resumes by itself after a lost connection. It errors only if the server refuses it. */
export function feedOf(transport: Transport, options: FeedOptions): Observable<EventResource> {
  return new Observable((subscriber) => {
    let lastId = String(options.after ?? 0);
    let line = new AbortController();

    const reached = (id: string): void => {
      lastId = id;
      options.onPosition?.(id);
    };

    async function listen(onOpen: () => void): Promise<void> {
      const response = await transport.send("GET", "/events", {
        query: { after: lastId, under: options.under, type: options.types?.join(",") },
        headers: { Accept: "text/event-stream" },
        signal: line.signal,
        repeatable: false,
      });
      onOpen();
      const parser = createParser({
        onEvent({ id = lastId, data }) {
          transport.sawPosition(Number.parseInt(id, 10));
          subscriber.next(JSON.parse(data));
          reached(id);
        },
        onComment(comment) {
          const [, position] = /heartbeat (\d+)/.exec(comment) ?? [];
          if (position) reached(position);
        },
      });
      const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
      while (reader && !subscriber.closed) {
        const watchdog = setTimeout(() => line.abort(), SILENCE_MS);
        const { done, value } = await reader.read().finally(() => clearTimeout(watchdog));
        if (done) return;
        parser.feed(value);
      }
    }

    void (async () => {
      for (let failures = 0; !subscriber.closed; failures += 1) {
        line = new AbortController();
        try {
          await listen(() => {
            failures = 0;
            options.onConnection?.(true);
          });
        } catch (error) {
          if (!isTransient(error)) subscriber.error(error);
        }
        if (subscriber.closed) return;
        options.onConnection?.(false);
        await pause(Math.min(LONGEST_PAUSE_MS, 100 * 2 ** failures) * (0.5 + Math.random() / 2));
      }
    })();
    return () => line.abort();
  });
}
