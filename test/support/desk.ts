import { openDesk } from "../../cli/wiring/open-desk.ts";
import { createAccount } from "../../commands/accounts/create-account.ts";
import { foundSite } from "../../commands/accounts/found-site.ts";
import { COMMAND_LINE } from "../../domain/accounts.ts";
import { isRefusal, orThrow } from "../../domain/refusal.ts";
import { openStores } from "../../stores/open-stores.ts";
import { atEnd, scratchFolder } from "./scratch.ts";

/** A site in this process, on real files, for tests of rules that need no HTTP. Nobody can sign in to it. */
export async function openTestDesk({ logins = [], ...settings } = {}) {
  const stores = await openStores({ data: scratchFolder() });
  const desk = await openDesk(stores, settings);
  atEnd(() => desk.close());
  const commands = [
    { command: { type: "FoundSite" }, definition: foundSite, facts: "no password" },
    ...logins.map((login) => ({ command: { login }, definition: createAccount, facts: "no password" })),
  ];
  orThrow(await desk.writer.enqueue({ caller: COMMAND_LINE, commands }));

  const submit = (login, commands, dryRun) =>
    desk.changes.submit({ caller: { account: desk.replica.site.logins.get(login) }, commands, dryRun });
  const as = (login) => ({
    submit: (...commands) => submit(login, commands),
    change: async (...commands) => orThrow(await submit(login, commands)),
    /** "ok" or the refusal's code, from a dry run. */
    async outcome(...commands) {
      const outcome = await submit(login, commands, true);
      return isRefusal(outcome) ? outcome.code : "ok";
    },
  });
  return { ...desk, stores, as, admin: as("admin") };
}
