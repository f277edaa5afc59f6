import type { AccountId } from "../domain/accounts.ts";
import type { Desk } from "./desk.ts";

/**
 * Changes a record that other requests and processes may be changing too, and gives its value then. `change` may
 * run more than once. If it gives nothing, nothing is written.
 */
export async function updateOwned<Value>(
  { vault: { records } }: Desk,
  { shelf, key, owner }: { readonly shelf: string; readonly key: string; readonly owner: AccountId },
  change: (stored: Value | undefined) => Promise<Value | undefined> | Value | undefined,
  justRead?: Value,
): Promise<Value | undefined> {
  for (let guess = justRead; ; guess = undefined) {
    const stored = guess ?? (await records.get<Value>(shelf, key));
    const value = await change(stored);
    if (value === undefined) return stored;
    if (await records.swap({ shelf, key, value, owner }, stored)) return value;
  }
}
