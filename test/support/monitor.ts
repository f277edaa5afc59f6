import { pino } from "pino";
import { startServer } from "../../api/server.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { orThrow } from "../../domain/refusal.ts";
import { publicSite } from "../../site/public-site.ts";
import { ADMIN_PASSWORD } from "./process.js";
import { atEnd } from "./scratch.ts";
import { Session } from "./session.js";

/** Serves a desk in this process, and asks what a monitor asks: /health as a guest, /metrics as `admin`. */
export async function monitor(desk, settings = {}) {
  const commands = [{ type: "SetPassword", account: "admin", password: ADMIN_PASSWORD }];
  orThrow(await desk.changes.submit({ caller: COMMAND_LINE, commands }));
  const logger = pino({ level: "silent" });
  const server = await startServer(desk, {
    site: publicSite,
    host: "127.0.0.1",
    port: 0,
    logger,
    ...settings,
  });
  atEnd(() => server.close());
  await server.becomeReady();
  const [guest, admin] = [new Session(server), await Session.signIn(server, "admin", ADMIN_PASSWORD)];
  return {
    async health() {
      const { status, body } = await guest.send("GET", "/health");
      return [status, body];
    },
    async metrics() {
      const lines = (await admin.get("/metrics")).matchAll(/^(sysop_\S+) (\S+)$/gm);
      return Object.fromEntries(Array.from(lines, ([, name, value]) => [name, Number(value)]));
    },
  };
}
