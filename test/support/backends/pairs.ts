// Logs and vaults in pairs that an operator's mistake makes.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { orThrow } from "../../../domain/refusal.ts";
import { openStores } from "../../../stores/open-stores.ts";
import { scratchFolder } from "../scratch.ts";

/** One site's log with another's vault. An embedded store is a link to its file. */
export function paired(withLog, withVault) {
  const data = scratchFolder();
  const link = (site, name) => {
    mkdirSync(site.data, { recursive: true });
    symlinkSync(join(site.data, name), join(data, name));
  };
  if (!withLog.eventstore) link(withLog, "log.db");
  if (!withVault.mongodb) link(withVault, "vault.db");
  return { data, eventstore: withLog.eventstore, mongodb: withVault.mongodb };
}

/** Opens the stores as they are, with no check that they belong together. */
export async function withOpenStores(settings, work) {
  const stores = await openStores(settings);
  try {
    return await work(stores);
  } finally {
    await stores.close();
  }
}

export async function changeAs({ changes, replica }, login, ...commands) {
  return orThrow(await changes.submit({ caller: { account: replica.site.logins.get(login) }, commands }));
}
