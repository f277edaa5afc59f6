import {
  MaxAppendSizeExceededError,
  NO_STREAM,
  type ReadStreamOptions,
  type RecordedEvent,
  WrongExpectedVersionError,
} from "@eventstore/db-client";
import { type EventLog, type LogRecord, recordBytes } from "../../commands/ports/event-log.ts";
import { LosingEvents, Unavailable, Unusable } from "../../commands/ports/store-faults.ts";
import { cannotUse } from "./advice.ts";
import { LAST_EVENT, persist, readEvents } from "./calls.ts";
import { type Connection, connect } from "./connection.ts";
import { PATIENCE_MS } from "./link.ts";
import { checkRetention } from "./retention.ts";
import { eventOf, metadataOf, positionOf, recordOf } from "./stored-event.ts";
import { keepSubscribed } from "./subscription.ts";

/** A large append gets a millisecond more for each so many bytes. */
const BYTES_PER_MS = 256;
/** No server takes a larger message. One with a lower limit names it when it first refuses an append. */
const HIGHEST_LIMIT = 16_767_216;

/** The log as one stream of EventStoreDB or KurrentDB. */
export class EventStoreLog implements EventLog {
  appendLimit = HIGHEST_LIMIT;
  readonly #connection: Connection;
  /** This process knows of its own appends, and of all before them, so `watch` need not call back for those. */
  #appended = 0;
  #sending: ReadonlySet<string> = new Set();
  /** The stream has been seen to go this far. */
  #known = 0;
  #readsAsEmpty = false;

  static async open(url: string): Promise<EventStoreLog> {
    const log = new EventStoreLog(connect(url));
    try {
      await log.head();
      return log;
    } catch (error) {
      await log.close();
      const isUnreached = error instanceof Unavailable && !(error instanceof LosingEvents);
      throw isUnreached ? await cannotUse(url, log.#connection, error.cause) : error;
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
    // The server would take the append even if the stream were only hidden.
    if (this.#readsAsEmpty) await this.head();

    const { client, stream, call } = this.#connection;
    const events = records.map(eventOf);
    const expectedRevision = first.position === 1 ? NO_STREAM : BigInt(first.position - 2);
    const deadline = PATIENCE_MS + Math.ceil(bytes / BYTES_PER_MS);
    this.#sending = new Set(events.map(({ id }) => id));
    const outcome = await persist(this.#connection, deadline * 1.5, async () => {
      try {
        return await client.appendToStream(stream, events, { ...call, expectedRevision, deadline });
      } catch (error) {
        if (error instanceof WrongExpectedVersionError) return "conflict";
        if (!(error instanceof MaxAppendSizeExceededError)) throw error;
        this.appendLimit = Math.min(error.maxAppendSize || bytes, bytes - 1);
        return "too-large";
      }
    });
    if (typeof outcome === "string") return outcome;
    // A soft-deleted stream takes a first append and goes on counting. Without its metadata, only this tells.
    if (Number(outcome.nextExpectedRevision) !== first.position + records.length - 2) {
      throw new Unusable(
        `The stream "${stream}" had been soft-deleted. Name another with stream= in the URL.`,
      );
    }
    this.#appended = first.position + records.length - 1;
    this.#known = Math.max(this.#known, this.#appended);
    this.#readsAsEmpty = false;
    return "appended";
  }

  async read(after: number, limit: number): Promise<LogRecord[]> {
    if (limit < 1) return [];
    const isDue = after < this.#known;
    const records = await this.#read({ fromRevision: BigInt(after), maxCount: limit });
    // The server passes over hidden events without a word.
    const [first] = records;
    if (first ? first.position !== after + 1 : isDue) await this.checkRetention();
    return records;
  }

  async head(): Promise<number> {
    const [last] = await this.#read(LAST_EVENT);
    this.#readsAsEmpty = !last;
    if (!last) await this.checkRetention();
    return last?.position ?? 0;
  }

  checkRetention(): Promise<void> {
    return checkRetention(this.#connection);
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

  async #read(range: ReadStreamOptions): Promise<LogRecord[]> {
    const records = (await readEvents(this.#connection, this.#connection.stream, range)).map(recordOf);
    this.#known = Math.max(this.#known, records.at(-1)?.position ?? 0);
    return records;
  }
}
