import { setImmediate, setTimeout as sleep } from "node:timers/promises";
import {
  AccessDeniedError,
  BACKWARDS,
  END,
  MaxAppendSizeExceededError,
  NO_STREAM,
  type ReadStreamOptions,
  type RecordedEvent,
  StreamDeletedError,
  StreamNotFoundError,
  WrongExpectedVersionError,
} from "@eventstore/db-client";
import { type EventLog, type LogRecord, recordBytes } from "../../commands/ports/event-log.ts";
import { Unavailable, Unusable } from "../../commands/ports/store-faults.ts";
import { hostsOf, reasonOf } from "../server-url.ts";
import { type Connection, connect } from "./connection.ts";
import { eventOf, metadataOf, positionOf, recordOf } from "./stored-event.ts";
import { keepSubscribed } from "./subscription.ts";

/** Twice the time after which the server gives up waiting for a commit. */
const PATIENCE_MS = 4000;
/** A large append gets a millisecond more for each so many bytes. */
const BYTES_PER_MS = 256;
const PAUSES_MS = [20, 100, 300];
/** No server takes a larger message. One with a lower limit names it when it first refuses an append. */
const HIGHEST_LIMIT = 16_767_216;

/** The log as one stream of EventStoreDB or KurrentDB. */
export class EventStoreLog implements EventLog {
  appendLimit = HIGHEST_LIMIT;
  readonly #connection: Connection;
  /** This process knows of its own appends, and of all before them, so `watch` need not ring for those. */
  #appended = 0;
  #sending: ReadonlySet<string> = new Set();

  static async open(url: string): Promise<EventStoreLog> {
    const log = new EventStoreLog(connect(url));
    try {
      await log.head();
      return log;
    } catch (error) {
      await log.close();
      if (!(error instanceof Unavailable)) throw error;
      const advice =
        error.cause instanceof AccessDeniedError
          ? "Check the user and the password in its URL"
          : "Check that it is running, and that the URL has tls=false if the server has no TLS";
      throw new Unusable(
        `Cannot use the event store at ${hostsOf(url)}: ${reasonOf(error.cause)}. ${advice}.`,
      );
    }
  }

  private constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** After an unknown outcome the very same events are sent again, which the server recognises. */
  async append(records: readonly LogRecord[]): Promise<"appended" | "conflict" | "too-large"> {
    const [first] = records;
    if (!first) return "conflict";
    const bytes = records.reduce((sum, record) => sum + recordBytes(record), 0);
    if (bytes > this.appendLimit) return "too-large";

    const { client, stream, call } = this.#connection;
    const events = records.map(eventOf);
    const expectedRevision = first.position === 1 ? NO_STREAM : BigInt(first.position - 2);
    const deadline = PATIENCE_MS + Math.ceil(bytes / BYTES_PER_MS);
    this.#sending = new Set(events.map(({ id }) => id));
    return this.#persist(deadline * 1.5, async () => {
      try {
        // In the turn in which another call failed, the client may close its channel under this one.
        await setImmediate();
        await client.appendToStream(stream, events, { ...call, expectedRevision, deadline });
        this.#appended = first.position + records.length - 1;
        return "appended";
      } catch (error) {
        if (error instanceof WrongExpectedVersionError) return "conflict";
        if (!(error instanceof MaxAppendSizeExceededError)) throw error;
        this.appendLimit = Math.min(error.maxAppendSize || bytes, bytes - 1);
        return "too-large";
      }
    });
  }

  async read(after: number, limit: number): Promise<LogRecord[]> {
    if (limit < 1) return [];
    const range = { fromRevision: BigInt(after), maxCount: limit };
    return (await this.#persist(PATIENCE_MS, () => this.#readOnce(range))).map(recordOf);
  }

  async head(): Promise<number> {
    const range = { direction: BACKWARDS, fromRevision: END, maxCount: 1 } as const;
    const [last] = await this.#persist(PATIENCE_MS, () => this.#readOnce(range));
    return last ? recordOf(last).position : 0;
  }

  watch(onGrowth: () => void): () => void {
    const isNews = (event: RecordedEvent): boolean =>
      positionOf(event) > this.#appended && !this.#sending.has(event.id);
    return keepSubscribed(this.#connection, {
      onStart: onGrowth,
      onEvent(event) {
        if (metadataOf(event).last && isNews(event)) onGrowth();
      },
    });
  }

  close(): Promise<void> {
    return this.#connection.client.dispose();
  }

  /** The client gives reads no deadline, so one on which nothing arrives is ended here. */
  async #readOnce(range: ReadStreamOptions): Promise<RecordedEvent[]> {
    const { client, stream, call } = this.#connection;
    const reading = client.readStream(stream, { ...call, ...range });
    const stalled = setTimeout(() => reading.destroy(new Error("it does not answer")), PATIENCE_MS);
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

  /** The client repeats nothing by itself. No new attempt begins after `patienceMs`. */
  async #persist<T>(patienceMs: number, attempt: () => Promise<T>): Promise<T> {
    const end = Date.now() + patienceMs;
    for (let failures = 0; ; failures += 1) {
      try {
        return await attempt();
      } catch (error) {
        if (error instanceof StreamDeletedError) {
          throw new Unusable(
            `The stream "${this.#connection.stream}" has been deleted. Restore a backup into another, named with stream= in the URL.`,
          );
        }
        const pause = PAUSES_MS[failures];
        const isHopeless = error instanceof AccessDeniedError || Date.now() >= end;
        if (pause === undefined || isHopeless) throw new Unavailable("log", error);
        await sleep(pause);
      }
    }
  }
}
