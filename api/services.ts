import type { Logger } from "pino";
import type { Denials } from "./denials.ts";
import type { Feed } from "./feed/feed.ts";
import type { Vitals } from "./health/vitals.ts";
import type { AddressBook } from "./joining/address-book.ts";
import type { Mailer } from "./mail/mailer.ts";
import type { Metrics } from "./metrics.ts";
import type { Notifier } from "./notifications/notifier.ts";
import type { SignIns } from "./sign-in/sign-ins.ts";
import type { Provider } from "./sign-on/provider.ts";
import type { SignedLog } from "./tlog/signed-log.ts";
import type { Deliverer } from "./webhooks/deliverer.ts";

/** What a server has beyond the desk itself. */
export interface Services {
  readonly logger: Logger;
  readonly signIns: SignIns;
  /** For single sign-on, if the site has that. */
  readonly provider?: Provider;
  readonly feed: Feed;
  readonly denials: Denials;
  readonly deliverer: Deliverer;
  readonly mailer: Mailer;
  readonly signedLog: SignedLog;
  readonly notifier: Notifier;
  readonly addresses: AddressBook;
  readonly metrics: Metrics;
  readonly vitals: Vitals;
  /** The origin that links are built from: `--public-url`, or else where the server listens. Never a request's Host. */
  publicUrl(): string;
  /** The OpenAPI description. */
  describe(): object;
  /** Aborts when the server begins to shut down. */
  readonly closing: AbortSignal;
  /** Whether the views have caught up with the log since the start. */
  isReady(): boolean;
}
