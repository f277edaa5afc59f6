import type { VaultRecord } from "../commands/ports/vault.ts";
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
