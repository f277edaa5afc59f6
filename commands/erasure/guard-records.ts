import type { Site } from "../../domain/site.ts";
import type { Records, VaultRecord } from "../ports/vault.ts";

/**
 * Records of which none outlives its owner. The eraser removes a person's records once, when it hears of the erasure, so
 * one that was being written just then is removed here. An erasure that this process has yet to hear of is carried out
 * again when it does.
 */
export function guardedRecords(records: Records, { erasures }: Pick<Site, "erasures">): Records {
  const removeIfOrphaned = async ({ shelf, key, owner }: VaultRecord<unknown>): Promise<void> => {
    if (owner !== undefined && erasures.get(owner)) await records.remove(shelf, [key]);
  };
  return {
    async put(record) {
      await records.put(record);
      await removeIfOrphaned(record);
    },
    async swap(record, expected) {
      const isSwapped = await records.swap(record, expected);
      if (isSwapped) await removeIfOrphaned(record);
      return isSwapped;
    },
    get: (shelf, key) => records.get(shelf, key),
    list: (shelf, range) => records.list(shelf, range),
    remove: (shelf, keys) => records.remove(shelf, keys),
    ownedBy: (owner) => records.ownedBy(owner),
    removeOwnedBy: (owner) => records.removeOwnedBy(owner),
    shelves: () => records.shelves(),
  };
}
