import { sha256Of } from "../../../commands/content.ts";
import type { EventLog } from "../../../commands/ports/event-log.ts";
import { DamagedLog } from "../../../commands/ports/store-faults.ts";
import { type ContentInfo, isErased, type Vault, type VaultEntry } from "../../../commands/ports/vault.ts";
import { readWholeChanges } from "../../../commands/writer/records.ts";
import { BEGINNING, type LoggedEvent } from "../../../domain/change.ts";
import { contentOf } from "../../../domain/events.ts";

export const FIRST_ACCOUNT = "1";
/** Every founding stores these details of its administrator, and the hash of a password beside them. */
const FIRST_DETAILS = sha256Of(JSON.stringify({ login: "admin", displayName: "Administrator" }));
const PAGE = 1000;

/** A log's first change. It tells that log from every other, in whatever store the log is kept. */
export interface Founding {
  readonly log: string;
  readonly at: string;
  readonly contentIds: readonly string[];
}

/** Nothing if the log is empty. */
export async function foundingOf(log: EventLog): Promise<Founding | undefined> {
  if ((await log.head()) === 0) return undefined;
  const { records, events } = await readWholeChanges(log, BEGINNING, 1);
  const [record, event] = [records[0], events[0]];
  if (!record || !event) throw new DamagedLog(1, "the first change is incomplete");
  return { log: record.hash.slice(0, 16), at: event.at, contentIds: contentIdsOf(events) };
}

export function contentIdsOf(events: readonly LoggedEvent[]): string[] {
  return events.flatMap(({ event }) => contentOf(event).map(({ id }) => id));
}

export function isFoundingDetails(entry: VaultEntry): entry is ContentInfo {
  return mayBeOfFounding(entry) && entry.sha256 === FIRST_DETAILS;
}

/** Whether all the content is what foundings store before they append: details, and a password's hash. */
export async function holdsOnlyFoundings(vault: Vault): Promise<boolean> {
  for await (const entry of everyEntry(vault)) if (!(await isOfFounding(vault, entry))) return false;
  return true;
}

export async function isOfFounding(vault: Vault, entry: VaultEntry): Promise<boolean> {
  if (!mayBeOfFounding(entry)) return false;
  if (entry.sha256 === FIRST_DETAILS) return true;
  return /^scrypt\$/.test((await vault.texts([entry.id])).get(entry.id) ?? "");
}

export async function* everyEntry(vault: Vault, author?: string): AsyncGenerator<VaultEntry> {
  let above: string | undefined;
  do {
    const page = await vault.list({ above, author, limit: PAGE });
    yield* page;
    above = page[PAGE - 1]?.id;
  } while (above !== undefined);
}

function mayBeOfFounding(entry: VaultEntry): entry is ContentInfo {
  return !isErased(entry) && entry.author === FIRST_ACCOUNT && !entry.upload && entry.size < 256;
}
