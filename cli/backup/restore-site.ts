import { DamagedLog, Unusable } from "../../commands/ports/store-faults.ts";
import type { Anchor } from "../../domain/change.ts";
import { RESTORING, type Stores } from "../../stores/open-stores.ts";
import type { ShowProgress } from "../terminal/progress.ts";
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
 * Fills empty stores. A mark in the vault keeps every other command out of them until the last write,
 * and lets a restore that was cut off go on with the same file.
 */
export async function restoreSite(backup: CheckedBackup, stores: Stores, show: ShowProgress): Promise<void> {
  const { records } = stores.vault;
  const log = new LogFiller(stores.log, await stores.log.head());
  const vault = new VaultFiller(stores.vault);
  const mark = { ...RESTORING, value: backup.file.checksum };
  const begun = await records.get(mark.shelf, mark.key);
  if (begun === undefined) {
    await checkEmpty(stores);
    await log.checkFits(backup.largest);
    if (!(await records.swap(mark, undefined))) {
      throw new Unusable("Another restore has just begun in these stores.");
    }
  } else if (begun === mark.value) {
    await stores.vault.discardUnfinished(END_OF_TIME);
  } else {
    throw new Unusable(
      "These stores hold an unfinished restore of another file. Use that file, or empty stores.",
    );
  }

  const entries = withCount(backup.file.entries(), (done) => show("Restoring", done, backup.entries));
  for await (const entry of entries) {
    await (entry.type === "event" ? log.add(entry.event) : vault.add(entry, entries));
  }
  await vault.flush();
  await log.flush();
  await records.remove(mark.shelf, [mark.key]);
}

async function checkEmpty({ log, vault }: Stores): Promise<void> {
  const refuse = (holding: string): never => {
    throw new Unusable(
      `${holding}, and a restore fills only empty stores. Name others, or empty these first.`,
    );
  };
  if ((await log.head()) > 0) refuse("The log already holds a site");
  const held = [...(await vault.list({ limit: 1 })), ...(await vault.records.shelves())];
  if (held.length > 0) refuse("The vault already holds a site's content");
}

async function* withCount<T>(items: AsyncIterable<T>, onCount: (count: number) => void): AsyncGenerator<T> {
  let count = 0;
  for await (const item of items) {
    count += 1;
    if (count % 100 === 0) onCount(count);
    yield item;
  }
}
