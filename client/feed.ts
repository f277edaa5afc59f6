import { createParser } from "eventsource-parser";
import { Observable } from "rxjs";
import type { EventResource } from "../projections/resources.ts";
import { isTransient, pause, type Transport } from "./transport.ts";

/** The server sends a heartbeat every ten seconds, so a longer silence means a dead line. */
const SILENCE_MS = 25_000;
const LONGEST_PAUSE_MS = 5000;

export interface FeedOptions {
  /** A position, the id of the last event handled, or a bookmark. From the beginning by default. */
  readonly after?: number | string;
  /** A node's id or path. The feed stays on that node, wherever it moves and whatever it is called. */
  readonly under?: string;
  readonly types?: readonly string[];
  /** Told the place to resume from, also when it moves past events that were filtered out. */
  onPosition?(id: string): void;
  /** As `onPosition`, but a feed that starts from a bookmark fails with `log-rewound` if a restore has undone it. */
  onBookmark?(bookmark: string): void;
  onConnection?(isConnected: boolean): void;
}

/** A bookmark is checked against the log itself. Waiting for a position that a restore has undone would hide that. */
export function resumeHeaders(after: FeedOptions["after"]): Record<string, string> {
  return String(after).includes("~") ? { "Sysop-Position": "0" } : {};
}

/** Resumes by itself after a lost connection. It errors only if the server refuses it, as with `log-rewound`. */
export function feedOf(transport: Transport, options: FeedOptions): Observable<EventResource> {
  return new Observable((subscriber) => {
    let lastId = String(options.after ?? 0);
    let { under } = options;
    let line = new AbortController();

    const reached = (bookmark: string): void => {
      const [id = bookmark] = bookmark.split("~");
      // A stream opens by giving the bookmark of the bare position that it was asked for.
      const isOpening = id === lastId && id !== bookmark;
      lastId = bookmark;
      if (!isOpening) options.onPosition?.(id);
      options.onBookmark?.(bookmark);
    };

    async function listen(onOpen: () => void): Promise<void> {
      const response = await transport.send("GET", "/events", {
        query: { after: lastId, under, type: options.types?.join(","), bookmarks: true },
        headers: { Accept: "text/event-stream", ...resumeHeaders(lastId) },
        signal: line.signal,
        repeatable: false,
      });
      under &&= response.headers.get("Sysop-Under") ?? under;
      onOpen();
      const parser = createParser({
        onEvent({ id = lastId, data }) {
          transport.sawPosition(Number.parseInt(id, 10));
          subscriber.next(JSON.parse(data));
          reached(id);
        },
        onComment(comment) {
          const [, bookmark] = /heartbeat (\S+)/.exec(comment) ?? [];
          if (bookmark) reached(bookmark);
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
