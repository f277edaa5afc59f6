import type { VaultRecord } from "../commands/ports/vault.ts";
import type { AccountId } from "../domain/accounts.ts";
import type { Desk } from "./desk.ts";

/** If the owner is erased while this is written, the eraser may have looked for the record too early. */
export async function putOwned<Value>(
  { vault, writer, replica }: Desk,
  record: VaultRecord<Value>,
): Promise<void> {
  await vault.records.put(record);
  await writer.refresh();
  if (record.owner !== undefined && replica.site.erasures.get(record.owner)) {
    await vault.records.remove(record.shelf, [record.key]);
  }
}

/**
 * Changes a record that other requests and processes may be changing too, and gives its value then. `change` may
 * run more than once. If it gives nothing, nothing is written.
 */
export async function updateOwned<Value>(
  { vault: { records }, replica }: Desk,
  { shelf, key, owner }: { readonly shelf: string; readonly key: string; readonly owner: AccountId },
  change: (stored: Value | undefined) => Promise<Value | undefined> | Value | undefined,
  justRead?: Value,
): Promise<Value | undefined> {
  for (let guess = justRead; ; guess = undefined) {
    const stored = guess ?? (await records.get<Value>(shelf, key));
    const value = await change(stored);
    if (value === undefined) return stored;
    if (!(await records.swap({ shelf, key, value, owner }, stored))) continue;
    // An erasure that this process has yet to hear of is carried out again when it does.
    if (replica.site.erasures.get(owner)) await records.remove(shelf, [key]);
    return value;
  }
}
