import { randomHex } from "./content.ts";
import type { Records } from "./ports/vault.ts";

const known = new WeakMap<Records, Map<string, string>>();

/** A random key that the site makes on first use and keeps in its vault. All its processes get the same one. */
export async function siteSecret(records: Records, name: string): Promise<string> {
  const secrets = known.get(records) ?? new Map<string, string>();
  known.set(records, secrets);
  const secret = secrets.get(name) ?? (await loadOrMake(records, name));
  secrets.set(name, secret);
  return secret;
}

async function loadOrMake(records: Records, key: string): Promise<string> {
  const record = { shelf: "site", key, value: randomHex(32) };
  await records.swap(record, undefined);
  return (await records.get<string>(record.shelf, key)) ?? record.value;
}
