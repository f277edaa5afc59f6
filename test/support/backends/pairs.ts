// Logs and vaults in pairs that an operator's mistake makes.
import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { orThrow } from "../../../domain/refusal.ts";
import { openStores } from "../../../stores/open-stores.ts";
import { isEmbedded } from "../backend.ts";
import { scratchFolder } from "../scratch.ts";

/** One site's log with another's vault. Embedded, that is a folder with links to the two files. */
export function paired(withLog, withVault) {
  const data = scratchFolder();
  if (!isEmbedded) return { data, eventstore: withLog.eventstore, mongodb: withVault.mongodb };
  for (const [name, { data: folder }] of Object.entries({ "log.db": withLog, "vault.db": withVault })) {
    mkdirSync(folder, { recursive: true });
    symlinkSync(join(folder, name), join(data, name));
  }
  return { data };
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
