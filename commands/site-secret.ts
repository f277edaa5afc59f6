import { randomHex } from "./content.ts";
import type { Records } from "./ports/vault.ts";

const SHELF = "site";
const known = new WeakMap<Records, Map<string, string>>();

/** A random key that the site makes on first use and keeps in its vault. All its processes get the same one. */
export async function siteSecret(records: Records, name: string): Promise<string> {
  const secrets = known.get(records) ?? new Map<string, string>();
  known.set(records, secrets);
  const secret = secrets.get(name) ?? (await loadOrMake(records, name));
  secrets.set(name, secret);
  return secret;
}

/** Nothing if the site has not made that key yet. */
export function existingSiteSecret(records: Records, name: string): Promise<string | undefined> {
  return records.get<string>(SHELF, name);
}

async function loadOrMake(records: Records, key: string): Promise<string> {
  const record = { shelf: SHELF, key, value: randomHex(32) };
  await records.swap(record, undefined);
  return (await existingSiteSecret(records, key)) ?? record.value;
}
