import type { AccountId } from "../../domain/accounts.ts";
import { hasEnded } from "../../domain/integrations.ts";
import type { Site } from "../../domain/site.ts";
import { everyRecord, type Records, type VaultRecord } from "./vault.ts";

// The log says which keys and webhooks there are. The vault's records hold what the log must not.

/** Filed under the hash of the key, so that the vault holds nothing to sign in with. */
export const API_KEYS = "api-keys";
/** Filed under the webhook's id. */
export const WEBHOOKS = "webhooks";
export const RECORD_FORMAT = 2;

export interface IntegrationRecord {
  /** Missing in format 1, whose keys and webhooks were made without an event. */
  readonly v?: number;
  readonly id: string;
  readonly account: AccountId;
  readonly createdAt: string;
}

export interface KeyRecord extends IntegrationRecord {
  /** In format 1 alone. A later key's name is content that its event refers to. */
  readonly name?: string;
}

/**
 * The one rule for whether a key or a webhook works. A record can outlast its ending by a moment,
 * and a vault out of a backup can be ahead of its log, so a record alone is never enough.
 */
export function isInForce(site: Site, { v, id }: IntegrationRecord): boolean {
  const known = site.integrations.get(id);
  return known ? !hasEnded(site, known) : v === undefined;
}

export function keyRecords(records: Records): Promise<VaultRecord<KeyRecord>[]> {
  return everyRecord(records, API_KEYS);
}

/** Removes the hashes, secrets and addresses of the keys and webhooks that have ended. */
export async function removeEndedRecords(site: Site, records: Records): Promise<void> {
  for (const shelf of [API_KEYS, WEBHOOKS]) {
    const all = await everyRecord<IntegrationRecord>(records, shelf);
    // One that this process does not know may just have been made by another.
    const ended = all.filter(({ value }) => site.integrations.get(value.id) && !isInForce(site, value));
    const keys = ended.map(({ key }) => key);
    if (keys.length > 0) await records.remove(shelf, keys);
  }
}
