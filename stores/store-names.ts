import { join, resolve } from "node:path";
import type { StoreSettings } from "./open-stores.ts";
import { databaseOf, hostsOf, streamOf, VAULT_SUFFIX } from "./server-url.ts";

/** Says which log and which vault the settings name, and shows no password. */
export function describeStores({ data, eventstore, mongodb }: StoreSettings): string {
  const log = eventstore
    ? `the stream "${streamOf(eventstore)}" at ${hostsOf(eventstore)}`
    : join(data, "log.db");
  const vault = mongodb
    ? `the database "${databaseOf(mongodb)}${VAULT_SUFFIX}" at ${hostsOf(mongodb)}`
    : join(data, "vault.db");
  return `the log in ${log} and the vault in ${vault}`;
}

/** Where the log is, as seen from its vault. Hosts are left out, since one server goes by many names. */
export function placeOfLog({ data, eventstore, mongodb }: StoreSettings): string {
  if (eventstore) return `the stream "${streamOf(eventstore)}"`;
  return mongodb ? resolve(data, "log.db") : "the log.db beside it";
}
