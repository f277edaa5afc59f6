import { existsSync } from "node:fs";
import { join } from "node:path";
import type { EventLog } from "../commands/ports/event-log.ts";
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

/** Throws `Unusable`, with one clear line, if a store cannot be opened. */
export async function openStores({ data }: StoreSettings): Promise<Stores> {
  const log = new SqliteLog(join(data, "log.db"));
  const vault = new SqliteVault(join(data, "vault.db"));
  const views = new SqliteViews(join(data, "views.db"));
  const close = async (): Promise<void> => {
    await Promise.all([log.close(), vault.close(), views.close()]);
  };
  return { log, vault, views, close };
}

/** A view store in a folder of one's own, for a replay that must not touch the site's views. */
export function openScratchViews(folder: string): ViewStore {
  return new SqliteViews(join(folder, "views.db"));
}

/** Lets a command that only reads say "no site here" without making the files of one. */
export function hasEmbeddedLog({ data }: StoreSettings): boolean {
  return existsSync(join(data, "log.db"));
}
