import type { EventLog } from "../../../commands/ports/event-log.ts";
import {
  isErased,
  type KeyRange,
  type Records,
  type Vault,
  type VaultEntry,
  type VaultRecord,
} from "../../../commands/ports/vault.ts";
import { namedContentOf } from "./named-content.ts";

const PAGE = 1000;

/**
 * One log's share of a vault that serves another log too. It lists only the content that this log names
 * or that was uploaded through it, and keeps its records apart. So erasures, sweeps, tokens and backups
 * need not know of the other site, and cannot reach it.
 */
export function vaultShareOf(vault: Vault, log: EventLog, logId: string): Vault {
  const named = namedContentOf(log);
  const uploads = `uploads of ${logId}`;
  const isOwnUpload = async (entry: VaultEntry): Promise<boolean> =>
    !isErased(entry) && entry.upload === true && (await vault.records.get(uploads, entry.id)) !== undefined;

  return {
    records: recordsShareOf(vault.records, logId),
    async putStream(id, ...rest) {
      await vault.records.put({ shelf: uploads, key: id, value: {} });
      await vault.putStream(id, ...rest);
    },
    async list({ limit, ...range }) {
      const ids = await named();
      const own: VaultEntry[] = [];
      for (let { above } = range; ; ) {
        const page = await vault.list({ ...range, above, limit: PAGE });
        for (const entry of page) if (ids.has(entry.id) || (await isOwnUpload(entry))) own.push(entry);
        above = page[PAGE - 1]?.id;
        if (above === undefined || own.length >= limit) return own.slice(0, limit);
      }
    },
    // The others name content by ids that this site gave, or touch nothing that is in use.
    put: vault.put.bind(vault),
    describe: vault.describe.bind(vault),
    texts: vault.texts.bind(vault),
    read: vault.read.bind(vault),
    erase: vault.erase.bind(vault),
    discard: vault.discard.bind(vault),
    discardUnfinished: vault.discardUnfinished.bind(vault),
    scrub: vault.scrub.bind(vault),
    close: vault.close.bind(vault),
  };
}

/** Shelves and owners are stored with the log's id in front. */
function recordsShareOf(records: Records, logId: string): Records {
  const prefix = `${logId}/`;
  const stored = <Value>(record: VaultRecord<Value>): VaultRecord<Value> => ({
    ...record,
    shelf: prefix + record.shelf,
    ...(record.owner && { owner: prefix + record.owner }),
  });
  return {
    get: (shelf, key) => records.get(prefix + shelf, key),
    put: (record) => records.put(stored(record)),
    swap: (record, expected) => records.swap(stored(record), expected),
    list: async <Value>(shelf: string, range: KeyRange) =>
      (await records.list<Value>(prefix + shelf, range)).map((record) => ({
        ...record,
        shelf,
        ...(record.owner && { owner: record.owner.slice(prefix.length) }),
      })),
    ownedBy: async <Value>(owner: string) =>
      (await records.ownedBy<Value>(prefix + owner)).map((record) => ({
        ...record,
        shelf: record.shelf.slice(prefix.length),
        owner,
      })),
    remove: (shelf, keys) => records.remove(prefix + shelf, keys),
    removeOwnedBy: (owner) => records.removeOwnedBy(prefix + owner),
    shelves: async () =>
      (await records.shelves()).flatMap((shelf) =>
        shelf.startsWith(prefix) ? shelf.slice(prefix.length) : [],
      ),
  };
}
