import { setImmediate } from "node:timers/promises";
import {
  DeadlineExceededError,
  type EventStoreDBClient,
  TimeoutError,
  UnavailableError,
} from "@eventstore/db-client";
import { Subject } from "rxjs";
import { offerNoCompression } from "./no-compression.ts";

/** Twice the time after which the server gives up waiting for a commit. */
export const PATIENCE_MS = 4000;

export class NoAnswer extends Error {
  constructor() {
    super("it does not answer");
  }
}

/** The client has no options for what `Link` does, so it takes these private members of version 6.2.1. */
interface ClientInside {
  createChannel(): Promise<object>;
  getChannel(): Promise<object>;
  /** Drops the channel if it is still the current one, and the error is of a kind that calls for that. */
  handleError(caller: { getChannel(): object }, error: Error): Promise<void>;
}

/** The way from a client to the server, which in a cluster is the way to its leader. */
export class Link {
  /** Emits when a channel has been given up. Calls that are open on it may never hear anything again. */
  readonly dropped$ = new Subject<void>();
  readonly #client: ClientInside;

  constructor(client: EventStoreDBClient) {
    this.#client = client as unknown as ClientInside;
    const { createChannel, handleError } = this.#client;
    this.#client.createChannel = () => createChannel().then(offerNoCompression);
    // The client never awaits this method, which rejects while discovery fails. That would end the process.
    this.#client.handleError = (...facts) => handleError(...facts).catch(() => undefined);
  }

  /**
   * A call that runs out of time makes the next one look for the leader again. By itself, the client
   * stays with a frozen leader until a ping has gone unanswered, which takes up to 20 s.
   */
  async call<T>(work: () => Promise<T>): Promise<T> {
    // In the turn in which another call failed, the client may close its channel under this one.
    await setImmediate();
    const channel = await this.#channel();
    try {
      return await work();
    } catch (error) {
      if ([NoAnswer, DeadlineExceededError, TimeoutError].some((kind) => error instanceof kind)) {
        // Not awaited, since it waits for any search that another call has begun.
        void this.#drop(channel);
      }
      throw error;
    }
  }

  async #drop(channel: object): Promise<void> {
    await this.#client.handleError({ getChannel: () => channel }, new UnavailableError());
    this.dropped$.next();
  }

  /** No deadline of the client's covers its search for the leader. The search goes on for the next call. */
  #channel(): Promise<object> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new NoAnswer()), PATIENCE_MS);
      this.#client
        .getChannel()
        .then(resolve, reject)
        .finally(() => clearTimeout(timer));
    });
  }
}
