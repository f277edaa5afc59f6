import { Command, Option } from "commander";
import { firstValueFrom } from "rxjs";
import type { SignOnSettings } from "../../api/sign-on/provider.ts";
import { needsSetUp } from "../../domain/people/joining.ts";
import { fillWithDemo } from "../demo/demo.ts";
import { report } from "../terminal/output.ts";
import { type SiteOptions, wholeNumber } from "../wiring/options.ts";
import { parsePublicUrl } from "../wiring/public-url.ts";
import { addSignOnOptions, withClientSecret } from "../wiring/sign-on-options.ts";
import { foundIfEmpty, upgradeSite, withAnySite } from "../wiring/site.ts";

interface ServeOptions extends SiteOptions, SignOnSettings {
  readonly host: string;
  readonly port: number;
  readonly publicUrl?: string;
  readonly smtp?: string;
  readonly mailFrom?: string;
  readonly demo?: boolean;
  readonly allowPrivateWebhooks?: boolean;
  readonly trustProxy: number;
  readonly logLevel: string;
}

export const serve = new Command("serve")
  .description("serve the API, the web editor and the public site; founds a site in empty stores")
  .addOption(
    new Option("--port <n>", "the port; 0 picks a free one")
      .env("SYSOP_PORT")
      .default(8080)
      .argParser(wholeNumber(0, 65_535)),
  )
  .addOption(
    new Option("--host <address>", "the address to listen on").env("SYSOP_HOST").default("127.0.0.1"),
  )
  .addOption(
    new Option(
      "--public-url <url>",
      "the address at which people reach the site, for links that are sent out",
    )
      .env("SYSOP_PUBLIC_URL")
      .argParser(parsePublicUrl),
  )
  .addOption(
    new Option("--smtp <url>", "send mail through this server: smtp:// or smtps://").env("SYSOP_SMTP"),
  )
  .addOption(new Option("--mail-from <address>", "the sender of the site's mail").env("SYSOP_MAIL_FROM"))
  .option("--demo", "fill a new site with an example network")
  .option("--allow-private-webhooks", "let webhooks go to private, loopback and link-local addresses")
  .addOption(
    new Option("--trust-proxy <hops>", "how many reverse proxies stand in front")
      .env("SYSOP_TRUST_PROXY")
      .default(0)
      .argParser(wholeNumber(0)),
  )
  .addOption(
    new Option("--log-level <level>", "what to log, as JSON lines on standard error")
      .env("SYSOP_LOG_LEVEL")
      .choices(["debug", "info", "warn", "error", "silent"])
      .default("warn"),
  )
  .action(async (_, command: Command) => {
    // Loaded here, so that the other commands start without a web server's weight.
    const [{ pino }, { startServer }, { publicSite }] = await Promise.all([
      import("pino"),
      import("../../api/server.ts"),
      import("../../site/public-site.ts"),
    ]);
    const options = withClientSecret(command.optsWithGlobals<ServeOptions>());
    const logger = pino({ level: options.logLevel }, process.stderr);
    return withAnySite({ ...options, stays: true }, async (desk) => {
      desk.faults$.subscribe((err) =>
        logger.warn({ err }, "background work failed, and will be tried again"),
      );
      const stopped = Promise.race([signalled(), firstValueFrom(desk.writer.stopped$)]);
      // The port comes first: a site founded by a server that then fails would have lost its password.
      const server = await startServer(desk, { ...options, logger, site: publicSite });
      try {
        const isNew = await foundIfEmpty(desk);
        await upgradeSite(desk);
        const signIns = isNew && options.demo ? await fillWithDemo(desk) : [];
        void server.becomeReady().then(() => {
          const lines = signIns.map(
            ({ login, password, role }) => `  ${login.padEnd(14)} ${password}  ${role}`,
          );
          logger.info({ url: server.url, position: desk.replica.head.position }, "ready");
          const heading = lines.length > 0 ? ["Sign-ins for the demo, shown this once:"] : [];
          return report(
            options,
            { url: server.url, signIns },
            ...(options.demo ? [`The site is at ${options.publicUrl || server.url}/site/`] : []),
            ...heading,
            ...lines,
            ...(options.demo && !options.smtp
              ? [`The demo sends no mail. Read it as admin at ${server.url}/admin/mail`]
              : []),
            ...(needsSetUp(desk.replica.site)
              ? [`Set the site up at ${options.publicUrl || server.url}/set-up`]
              : []),
            `Sysop Desk is at ${server.url}`,
          );
        });
        const fault = await stopped;
        if (fault) throw fault;
        logger.info("stopping");
      } finally {
        await server.close();
      }
    });
  });

addSignOnOptions(serve);

function signalled(): Promise<undefined> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => resolve(undefined));
  });
}
