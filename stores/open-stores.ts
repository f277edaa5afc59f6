import { existsSync } from "node:fs";
import { join } from "node:path";
import type { EventLog } from "../commands/ports/event-log.ts";
import { Unusable } from "../commands/ports/store-faults.ts";
import type { Vault } from "../commands/ports/vault.ts";
import type { ViewStore } from "../projections/runner/view-store.ts";
import { SqliteLog } from "./sqlite/sqlite-log.ts";
import { SqliteVault } from "./sqlite/sqlite-vault.ts";
import { SqliteViews } from "./sqlite/sqlite-views.ts";

export interface StoreSettings {
  /** The folder of the embedded stores. */
  readonly data: string;
  readonly eventstore?: string;
  readonly mongodb?: string;
}

export interface Stores {
  readonly log: EventLog;
  readonly vault: Vault;
  readonly views: ViewStore;
  close(): Promise<void>;
}

/** The vault holds this record from the first write of a restore until its last. */
export const RESTORING = { shelf: "site", key: "restoring" } as const;

/** The stores that are there already. Asking for one makes neither a file nor a database. */
export interface ExistingStores {
  log(): Promise<EventLog | undefined>;
  vault(): Promise<Vault | undefined>;
}

export interface OpenOptions {
  readonly toRestore?: boolean;
  /** Runs before any store is made or written to, and refuses the stores by throwing. */
  readonly check?: (existing: ExistingStores) => Promise<void>;
}

/** Throws `Unusable`, with one clear line, if a store cannot be opened or holds half a site. */
export async function openStores(settings: StoreSettings, options: OpenOptions = {}): Promise<Stores> {
  const opened: { close(): Promise<void> }[] = [];
  const kept = <Store extends (typeof opened)[number]>(store: Store): Store => {
    opened.push(store);
    return store;
  };
  const close = async (): Promise<void> => {
    await Promise.all(opened.map((store) => store.close()));
  };

  let log: EventLog | undefined;
  let vault: Vault | undefined;
  const existing: ExistingStores = {
    log: async () => (log ??= hasLog(settings) ? kept(await openLog(settings)) : undefined),
    vault: async () => (vault ??= (await hasVault(settings)) ? kept(await openVault(settings)) : undefined),
  };

  try {
    const restoring = await (await existing.vault())?.records.get(RESTORING.shelf, RESTORING.key);
    if (restoring && !options.toRestore) {
      throw new Unusable(
        'A restore into these stores has not finished. If it was cut off, run "sysop restore" again with the same file.',
      );
    }
    await options.check?.(existing);
    vault ??= kept(await openVault(settings));
    log ??= kept(await openLog(settings));
    return { log, vault, views: kept(await openViews(settings)), close };
  } catch (error) {
    await close();
    throw error;
  }
}

// The servers' drivers are slow to load, and an embedded site should not wait for them.

async function openLog({ data, eventstore }: StoreSettings): Promise<EventLog> {
  if (!eventstore) return new SqliteLog(join(data, "log.db"));
  const { EventStoreLog } = await import("./eventstore/eventstore-log.ts");
  return EventStoreLog.open(eventstore);
}

function hasLog({ data, eventstore }: StoreSettings): boolean {
  return Boolean(eventstore) || existsSync(join(data, "log.db"));
}

async function hasVault({ data, mongodb }: StoreSettings): Promise<boolean> {
  if (!mongodb) return existsSync(join(data, "vault.db"));
  const { MongoVault } = await import("./mongodb/mongo-vault.ts");
  return MongoVault.exists(mongodb);
}

async function openVault({ data, mongodb }: StoreSettings): Promise<Vault> {
  if (!mongodb) return new SqliteVault(join(data, "vault.db"));
  const { MongoVault } = await import("./mongodb/mongo-vault.ts");
  return MongoVault.open(mongodb);
}

async function openViews({ data, mongodb }: StoreSettings): Promise<ViewStore> {
  if (!mongodb) return new SqliteViews(join(data, "views.db"));
  const { MongoViews } = await import("./mongodb/mongo-views.ts");
  return MongoViews.open(mongodb);
}

/** A view store in a folder of one's own, for a replay that must not touch the site's views. */
export function openScratchViews(folder: string): ViewStore {
  return new SqliteViews(join(folder, "views.db"));
}
