import { emptyStores } from "./backend.ts";
import { ADMIN_PASSWORD, runSysop, serve } from "./process.js";
import { atEnd } from "./scratch.ts";
import { Session } from "./session.js";

export const PASSWORD = "a long password";

/** A real server process on the backend under test. It is stopped when the test file ends. */
export async function startSite({ stores, ...options } = {}) {
  const site = { stores: stores ?? (await emptyStores()) };

  site.start = async (more = {}) => {
    const server = await serve(site.stores, { ...options, ...more });
    atEnd(() => server.stop("SIGKILL"));
    Object.assign(site, server);
  };
  /** On the same port, so that open clients find it again. */
  site.restart = async ({ signal = "SIGTERM", meanwhile, ...more } = {}) => {
    await site.stop(signal);
    await meanwhile?.();
    await site.start({ port: new URL(site.url).port, ...more });
  };
  site.sysop = (...args) => runSysop(site.stores, args);
  site.signIn = (login, password = PASSWORD) => Session.signIn(site, login, password);
  /** A new account, signed in. `areas` maps nodes to the level that it is delegated there. */
  site.member = async (login, areas = {}) => {
    const grants = Object.entries(areas).map(([node, level]) => ({
      type: "Delegate",
      node,
      account: login,
      level,
    }));
    await site.admin.change({ type: "CreateAccount", login, password: PASSWORD }, ...grants);
    return site.signIn(login);
  };

  await site.start();
  site.guest = new Session(site);
  site.admin = await site.signIn("admin", ADMIN_PASSWORD);
  return site;
}
