import { pino } from "pino";
import { startServer } from "../../api/server.ts";
import { openDesk } from "../../cli/wiring/open-desk.ts";
import { foundSite } from "../../commands/accounts/found-site.ts";
import { randomHex, sha256Of } from "../../commands/content.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { foldName } from "../../domain/tree/names.ts";
import { publicSite } from "../../site/public-site.ts";
import { openStores } from "../../stores/open-stores.ts";
import { emptyStores } from "./backend.ts";
import { serve } from "./process.js";
import { atEnd } from "./scratch.ts";
import { Session } from "./session.js";

/** A site served from this process, on the backend under test. It founds one in empty stores. */
export async function serveDesk({ stores, port = 0, server: serving, ...settings } = {}) {
  const where = stores ?? (await emptyStores());
  const desk = await openDesk(await openStores(where), settings);
  const founding = { command: { type: "FoundSite" }, definition: foundSite, facts: "no password" };
  await desk.writer.enqueue({ caller: COMMAND_LINE, commands: [founding] });
  const logger = pino({ level: "silent" });
  const server = await startServer(desk, {
    site: publicSite,
    host: "127.0.0.1",
    port,
    logger,
    allowPrivateWebhooks: true,
    ...serving,
  });
  await server.becomeReady();
  let stopping;
  const stop = () => {
    stopping ??= server.close().then(() => desk.close());
    return stopping;
  };
  atEnd(stop);
  const site = { desk, stores: where, url: server.url, port: Number(new URL(server.url).port), stop };

  /** A sign-in without the cost of a password. */
  site.as = async (login) => {
    const { id, epoch } = desk.replica.site.accounts.get(desk.replica.site.logins.get(foldName(login)));
    const token = randomHex(32);
    const value = { account: id, epoch };
    await desk.vault.records.put({ shelf: "sign-ins", key: sha256Of(token), value, owner: id });
    return new Session(site, token, id);
  };
  /** A real server process on the same stores. */
  site.secondProcess = async (...args) => {
    const other = await serve(where, { args });
    atEnd(() => other.stop("SIGKILL"));
    return other;
  };
  site.admin = await site.as("admin");
  /** A new account with a level on the root, signed in. */
  site.member = async (login, level = "user") => {
    await site.admin.change(
      { type: "CreateAccount", login, password: "a long password" },
      { type: "Grant", node: "/", account: login, level },
    );
    return site.as(login);
  };
  return site;
}
