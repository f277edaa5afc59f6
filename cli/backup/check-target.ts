import type { EventLog } from "../../commands/ports/event-log.ts";
import { Unusable } from "../../commands/ports/store-faults.ts";
import type { Vault } from "../../commands/ports/vault.ts";
import { type ExistingStores, RESTORING, type StoreSettings } from "../../stores/open-stores.ts";
import { describeStores } from "../../stores/store-names.ts";
import { LOG_MARKS, marksIn } from "../wiring/belonging/log-marks.ts";
import type { BackupFile } from "./read-file.ts";

/** Throws unless the stores are empty, or hold a restore of this file that was cut off. Writes nothing. */
export async function checkTarget(
  file: BackupFile,
  stores: ExistingStores,
  settings: StoreSettings,
): Promise<void> {
  const refuse = (problem: string, advice: string): never => {
    throw new Unusable(`${problem}. Given were ${describeStores(settings)}. ${advice}.`);
  };
  const vault = await stores.vault();
  const log = await stores.log();
  const begun = await vault?.records.get(RESTORING.shelf, RESTORING.key);
  if (begun !== undefined && begun !== file.checksum) {
    refuse("These stores hold an unfinished restore of another file", "Use that file, or empty stores");
  }
  if (begun !== undefined) {
    if (!log || (await isBeginningOf(file, log))) return;
    refuse(
      "The vault holds an unfinished restore of this file, but the log holds something else",
      "Give the same --data and --eventstore as the first time",
    );
  }
  const onlyEmpty = "A restore fills only empty stores: name others, or empty these first";
  if (log && (await log.head()) > 0) refuse("The log already holds a site", onlyEmpty);
  if (vault && !(await isEmpty(vault))) refuse("The vault already holds a site's content", onlyEmpty);
}

async function isBeginningOf(file: BackupFile, log: EventLog): Promise<boolean> {
  const head = await log.head();
  if (head === 0) return true;
  const [last] = await log.read(head - 1, 1);
  for await (const entry of file.entries()) {
    if (entry.type === "event" && entry.event.position === head) return entry.event.hash === last?.hash;
  }
  return false;
}

/** A server that could not get its port has left a claim to found a site, and nothing else. */
async function isEmpty(vault: Vault): Promise<boolean> {
  const shelves = (await vault.records.shelves()).filter((shelf) => shelf !== LOG_MARKS);
  const marks = (await marksIn(vault.records)).filter(({ type }) => type !== "founding");
  return [...shelves, ...marks, ...(await vault.list({ limit: 1 }))].length === 0;
}
