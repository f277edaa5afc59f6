import { noteRestore } from "../../api/feed/rewinds.ts";
import { endOriginAtRestore } from "../../api/tlog/tree-records.ts";
import { DamagedLog, Unusable } from "../../commands/ports/store-faults.ts";
import type { Anchor } from "../../domain/change.ts";
import { RESTORING, type Stores } from "../../stores/open-stores.ts";
import type { ShowProgress } from "../terminal/progress.ts";
import { FOUNDING_CLAIM, LOG_MARKS } from "../wiring/belonging/log-marks.ts";
import { type Change, ChangeGatherer } from "./change-gatherer.ts";
import { LogFiller } from "./log-filler.ts";
import type { BackupFile } from "./read-file.ts";
import { VaultFiller } from "./vault-filler.ts";

/** Later than any ISO time. */
const END_OF_TIME = "9999";

export interface CheckedBackup {
  readonly file: BackupFile;
  readonly head: Anchor;
  readonly entries: number;
  readonly largest: Change;
}

/** Reads the whole file, so that a damaged one is refused before any store is touched. */
export async function checkBackup(file: BackupFile, show: ShowProgress): Promise<CheckedBackup> {
  const changes = new ChangeGatherer();
  let largest: Change | undefined;
  let entries = 0;
  try {
    for await (const entry of withCount(file.entries(), (done) => show("Checking the file", done))) {
      const change = entry.type === "event" ? changes.add(entry.event) : undefined;
      if (change && change.bytes > (largest?.bytes ?? 0)) largest = change;
      entries += 1;
    }
  } catch (error) {
    if (error instanceof DamagedLog) throw file.damaged(`the event at position ${error.position} is wrong`);
    throw error instanceof Unusable ? error : file.damaged("an entry cannot be read");
  }
  if (!largest) throw file.damaged("it holds no change");
  return { file, head: changes.head, entries, largest };
}

/**
 * Fills stores that `checkTarget` has passed. A mark in the vault keeps every other command out of them
 * until the last write, and lets a restore that was cut off go on with the same file.
 */
export async function restoreSite(backup: CheckedBackup, stores: Stores, show: ShowProgress): Promise<void> {
  const { records } = stores.vault;
  const log = new LogFiller(stores.log, await stores.log.head());
  const vault = new VaultFiller(stores.vault);
  const mark = { ...RESTORING, value: backup.file.checksum };
  if ((await records.get(mark.shelf, mark.key)) === mark.value) {
    await stores.vault.discardUnfinished(END_OF_TIME);
  } else {
    await log.checkFits(backup.largest);
    if (!(await records.swap(mark, undefined))) {
      throw new Unusable("Another restore has just begun in these stores.");
    }
  }
  await records.remove(LOG_MARKS, [FOUNDING_CLAIM]);

  const entries = withCount(backup.file.entries(), (done) => show("Restoring", done, backup.entries));
  for await (const entry of entries) {
    // These say where the log was that the backup came from.
    if (entry.type === "record" && entry.record.shelf === LOG_MARKS) continue;
    await (entry.type === "event" ? log.add(entry.event) : vault.add(entry, entries));
  }
  await vault.flush();
  await log.flush();
  await noteRestore(records, backup.head);
  await endOriginAtRestore(records, backup.head);
  await records.remove(mark.shelf, [mark.key]);
}

async function* withCount<T>(items: AsyncIterable<T>, onCount: (count: number) => void): AsyncGenerator<T> {
  let count = 0;
  for await (const item of items) {
    count += 1;
    if (count % 100 === 0) onCount(count);
    yield item;
  }
}
