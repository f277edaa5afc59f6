import type { Logger } from "pino";
import type { Feed } from "./feed/feed.ts";
import type { SignIns } from "./sign-in/sign-ins.ts";

/** What a server has beyond the desk itself. */
export interface Services {
  readonly logger: Logger;
  readonly signIns: SignIns;
  readonly feed: Feed;
  /** Aborts when the server begins to shut down. */
  readonly closing: AbortSignal;
  /** Whether the views have caught up with the log since the start. */
  isReady(): boolean;
}
