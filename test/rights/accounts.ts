import { createAccount } from "../../commands/accounts/create-account.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { orThrow } from "../../domain/refusal.ts";
import { serveDesk } from "../support/served-desk.ts";
import { Session } from "../support/session.js";

/** A site served from this process: its `desk`, and a session for each login, for `admin` and for `guest`. */
export async function serveAccounts(logins, settings) {
  const site = await serveDesk(settings);
  const commands = logins.map((login) => ({
    command: { login },
    definition: createAccount,
    facts: "no password",
  }));
  orThrow(await site.desk.writer.enqueue({ caller: COMMAND_LINE, commands }));
  const sessions = await Promise.all(logins.map(async (login) => [login, await site.as(login)]));
  return { desk: site.desk, admin: site.admin, guest: new Session(site), ...Object.fromEntries(sessions) };
}
