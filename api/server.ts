import { once, setMaxListeners } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Logger } from "pino";
import { messageOf, Unusable } from "../commands/ports/store-faults.ts";
import { ENDLESS_PATIENCE_MS } from "../projections/runner/views.ts";
import { type AppSettings, createApp } from "./app.ts";
import { Denials } from "./denials.ts";
import type { Desk } from "./desk.ts";
import { Feed } from "./feed/feed.ts";
import { Vitals } from "./health/vitals.ts";
import { messageClassesFor } from "./http/message-classes.ts";
import { AddressBook } from "./joining/address-book.ts";
import { Mailer } from "./mail/mailer.ts";
import type { MailSettings } from "./mail/smtp.ts";
import { Metrics } from "./metrics.ts";
import { Notifier } from "./notifications/notifier.ts";
import { describeApi } from "./openapi/openapi.ts";
import { keepSchedules } from "./proposals/scheduler.ts";
import { ROUTES } from "./routes/index.ts";
import type { Services } from "./services.ts";
import { SignIns } from "./sign-in/sign-ins.ts";
import { Provider, type SignOnSettings } from "./sign-on/provider.ts";
import { SignedLog } from "./tlog/signed-log.ts";
import { Deliverer } from "./webhooks/deliverer.ts";

/** A connection on which nothing moves for this long is dropped, and its upload with it. */
const IDLE_MS = 60_000;
const LAST_REQUESTS_MS = 5000;

export interface ServerSettings extends AppSettings, SignOnSettings, MailSettings {
  readonly host: string;
  readonly port: number;
  /** The data folder, whose disk is watched. */
  readonly data?: string;
  /** The origin at which people reach the site. */
  readonly publicUrl?: string;
  readonly allowPrivateWebhooks?: boolean;
  readonly logger: Logger;
}

export interface RunningServer {
  readonly url: string;
  /** Until this is called, /health says "starting". It resolves once the views have caught up. */
  becomeReady(): Promise<void>;
  /** Takes no more requests, and answers those in flight. */
  close(): Promise<void>;
}

export async function startServer(desk: Desk, settings: ServerSettings): Promise<RunningServer> {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  let isReady = false;
  const { logger, allowPrivateWebhooks: allowPrivate = false } = settings;
  const feed = new Feed(desk);
  const onFault = (err: unknown): void => logger.warn({ err }, "a webhook could not be worked on");
  const vitals = new Vitals(desk, settings.data, closing.signal);
  const publicUrl = (): string => settings.publicUrl || url;
  const addresses = new AddressBook(desk);
  const mailer = new Mailer({ desk, addresses, publicUrl }, settings);
  const notifier = new Notifier({ desk, addresses, publicUrl, mailer });
  const services: Services = {
    notifier,
    logger,
    signedLog: new SignedLog(desk, closing.signal, (remark) =>
      logger.warn(`Checkpoints go on under a new origin. ${remark}`),
    ),
    signIns: new SignIns(desk),
    provider: settings.oidcIssuer ? new Provider(settings) : undefined,
    feed,
    deliverer: new Deliverer(desk, feed, { allowPrivate, onFault }),
    metrics: new Metrics(desk, feed, vitals),
    vitals,
    mailer,
    addresses,
    publicUrl,
    describe: () => describeApi(ROUTES, desk),
    denials: new Denials(desk),
    closing: closing.signal,
    isReady: () => isReady,
  };

  const app = createApp(desk, services, settings);
  // A large upload may take any time, so long as it keeps moving.
  const server: Server = createServer(
    { requestTimeout: 0, headersTimeout: IDLE_MS, keepAliveTimeout: IDLE_MS, ...messageClassesFor(app) },
    app,
  );
  server.setTimeout(IDLE_MS);
  await listen(server, settings).catch(async (error) => {
    await services.deliverer.close();
    throw error;
  });
  const url = urlOf(server);
  mailer.start(closing.signal, (err) => logger.warn({ err }, "the mail queue could not be worked on"));
  const signing = services.signedLog.keepSigning((err) =>
    logger.warn({ err }, "a checkpoint could not be signed"),
  );
  const scheduling = keepSchedules(desk, closing.signal, (err) =>
    logger.warn({ err }, "a schedule could not be worked on"),
  );
  notifier.start(closing.signal, (err) => logger.warn({ err }, "notifications could not be worked on"));
  void mailer.smtp?.verify().then((fault) => fault && logger.warn(fault.detail));
  if (mailer.isSending && !settings.publicUrl)
    logger.warn(`Links in mails lead to ${url}. Set --public-url.`);

  return {
    url,
    async becomeReady() {
      services.provider?.configuration().catch((error) => logger.warn(messageOf(error)));
      // A view that has failed shows in /views. It does not keep the rest of the site shut.
      await desk.views
        .reach({ position: desk.replica.head.position, patienceMs: ENDLESS_PATIENCE_MS })
        .catch(() => undefined);
      isReady = true;
    },
    async close() {
      closing.abort();
      const closed = once(server.close(), "close");
      const sweep = setInterval(() => server.closeIdleConnections(), 20);
      const cutOff = setTimeout(() => server.closeAllConnections(), LAST_REQUESTS_MS);
      // A busy connection is never idle, so its next answer has to end it.
      server.prependListener("request", (_, response) => response.setHeader("Connection", "close"));
      await Promise.all([
        closed,
        services.deliverer.close(),
        mailer.stopped(),
        notifier.close(),
        scheduling,
        signing,
      ]);
      clearInterval(sweep);
      clearTimeout(cutOff);
      await services.denials.flush();
    },
  };
}

function urlOf(server: Server): string {
  const { address, family, port } = server.address() as AddressInfo;
  return `http://${family === "IPv6" ? `[${address}]` : address}:${port}`;
}

async function listen(server: Server, { host, port }: ServerSettings): Promise<void> {
  try {
    await once(server.listen({ host, port, backlog: 4096 }), "listening");
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === "EADDRINUSE";
    throw new Unusable(
      isTaken
        ? `Port ${port} on ${host} is in use. Stop what is using it, or choose another with --port.`
        : `Cannot listen on ${host}, port ${port}: ${messageOf(error)}.`,
    );
  }
}
