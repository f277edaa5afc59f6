import type { EventLog } from "../../../commands/ports/event-log.ts";
import { Unusable } from "../../../commands/ports/store-faults.ts";
import { isErased, type Vault } from "../../../commands/ports/vault.ts";
import { readWholeChanges } from "../../../commands/writer/records.ts";
import type { Anchor } from "../../../domain/change.ts";
import type { ExistingStores, StoreSettings } from "../../../stores/open-stores.ts";
import { describeStores, placeOfLog } from "../../../stores/store-names.ts";
import { contentIdsOf, type Founding, foundingOf, holdsOnlyFoundings } from "./founding.ts";
import { LOG_MARKS, marksIn } from "./log-marks.ts";

const LATEST_EVENTS = 5000;
const TO_MOVE = 'To move a site, use "sysop backup" and "sysop restore".';

/**
 * Account ids and erasures mean something only within one log, so a vault serves exactly one. Throws
 * unless these two belong together, and writes nothing. Gives nothing if neither holds a site yet.
 */
export async function checkBelonging(
  stores: ExistingStores,
  settings: StoreSettings,
): Promise<Founding | undefined> {
  const refusal = (problem: string, cause: string): Unusable =>
    new Unusable(`${problem}. Given were ${describeStores(settings)}. ${cause}. ${TO_MOVE}`);
  // The vault is read first. A founding that another process finishes meanwhile then shows in the log.
  const isUsed = await holdsSite(await stores.vault());
  const log = await stores.log();
  const founding = log && (await foundingOf(log));
  const vault = await stores.vault();
  const logCause = settings.eventstore
    ? 'Most likely "stream=" or the server in --eventstore is not the one that the site had'
    : "Most likely --eventstore was left out, or log.db is missing or is not the site's";
  const vaultCause = settings.mongodb
    ? "the database in --mongodb is not the one that the site had"
    : "--mongodb was left out, or vault.db is missing or is not the site's";

  if (!log || !founding) {
    if (!isUsed) return undefined;
    const other = settings.mongodb ? "a database of its own in --mongodb" : "a --data folder of its own";
    throw refusal("The vault holds a site, but the log is empty", `${logCause}; a new site needs ${other}`);
  }
  if (!vault || (await vault.list({ limit: 1 })).length === 0) {
    throw refusal("The log holds a site, but the vault is empty", `Most likely ${vaultCause}`);
  }
  if (!(await holdsContentOf(log, founding, vault))) {
    throw refusal("The log and the vault belong to different sites", `${logCause}; or ${vaultCause}`);
  }
  const elsewhere = (await marksIn(vault.records))
    .filter((mark) => mark.type === "served")
    .find((mark) => mark.founding.log === founding.log && mark.place !== placeOfLog(settings));
  if (elsewhere && !(await reaches(log, elsewhere.head))) {
    const problem = `The log is an old copy: this vault has since served the site from ${elsewhere.place}`;
    throw refusal(problem, logCause);
  }
  if (elsewhere && (await lacksLatestContent(log, vault))) {
    const problem = `The vault is an old copy: it served the site from ${elsewhere.place}, and lacks newer content`;
    throw refusal(problem, `Most likely ${vaultCause}`);
  }
  return founding;
}

async function holdsSite(vault: Vault | undefined): Promise<boolean> {
  if (!vault) return false;
  const hasRecords = (await vault.records.shelves()).some((shelf) => shelf !== LOG_MARKS);
  const hasServed = (await marksIn(vault.records)).some(({ type }) => type !== "founding");
  return hasRecords || hasServed || !(await holdsOnlyFoundings(vault));
}

/** Content ids cannot be guessed. A tombstone proves less, since an eraser leaves one in any vault. */
async function holdsContentOf(log: EventLog, founding: Founding, vault: Vault): Promise<boolean> {
  const entries = [...(await vault.describe(founding.contentIds)).values()];
  if (entries.length === founding.contentIds.length || !entries.every(isErased)) return true;
  // In a vault that two logs came to share, the sweeps of one may have taken the other's oldest content.
  return ![...(await vault.describe(await latestContentOf(log))).values()].every(isErased);
}

// A move leaves the old log and the old vault behind, with the same founding as the new ones. The old
// log's sweeps would take every text since, and the old vault would get texts that the site then lacks.

async function reaches(log: EventLog, { position, hash }: Anchor): Promise<boolean> {
  return (await log.read(position - 1, 1))[0]?.hash === hash;
}

async function lacksLatestContent(log: EventLog, vault: Vault): Promise<boolean> {
  const ids = await latestContentOf(log);
  const held = await vault.describe(ids);
  return ids.some((id) => !held.has(id));
}

async function latestContentOf(log: EventLog): Promise<string[]> {
  const position = Math.max(0, (await log.head()) - LATEST_EVENTS);
  return contentIdsOf((await readWholeChanges(log, { position }, LATEST_EVENTS)).events);
}
