import { SIGN_IN_MS, SIGN_INS } from "../../../api/sign-in/sign-ins.ts";
import { everyRecord, isErased, type Records, type VaultRecord } from "../../../commands/ports/vault.ts";
import type { Stores } from "../../../stores/open-stores.ts";
import { everyEntry, FIRST_ACCOUNT, type Founding, isFoundingDetails, isOfFounding } from "./founding.ts";
import { marksIn, putMark } from "./log-marks.ts";
import { namedContentOf } from "./named-content.ts";
import { vaultShareOf } from "./vault-share.ts";

// The first release founded a site on any vault, so there are vaults that serve two logs.

type Dated = { readonly createdAt?: string; readonly expires?: string };

/** The stores as this log may use them, and since when its vault has served another log, if it has. */
export async function keptApart(
  stores: Stores,
  founding: Founding,
): Promise<{ stores: Stores; sharedSince?: string }> {
  const { records } = stores.vault;
  const marks = await marksIn(records);
  const vault = vaultShareOf(stores.vault, stores.log, founding.log);
  for (const mark of marks) {
    if (mark.type !== "shared" || mark.founding.log !== founding.log) continue;
    return { stores: { ...stores, vault }, sharedSince: mark.since };
  }

  const others = marks.flatMap((mark) =>
    mark.type !== "founding" && mark.founding.log !== founding.log ? mark.founding.at : [],
  );
  // A vault that has marks was searched, or was unused, when it got the first of them.
  if (marks.length === 0) others.push(...(await otherFoundings(stores, founding)));
  const [earliest] = others.sort();
  if (earliest === undefined) return { stores };
  const since = earliest > founding.at ? earliest : founding.at;
  await moveRecords(records, vault.records, (at) => at >= founding.at && at < since);
  await putMark(records, { type: "shared", founding, since });
  return { stores: { ...stores, vault }, sharedSince: since };
}

/** The times at which other sites were founded on the vault. */
async function otherFoundings({ log, vault }: Stores, founding: Founding): Promise<string[]> {
  const candidates = [];
  for await (const entry of everyEntry(vault, FIRST_ACCOUNT)) {
    if (isFoundingDetails(entry) && !founding.contentIds.includes(entry.id)) candidates.push(entry);
  }
  if (candidates.length === 0) return [];
  const named = namedContentOf(log);
  const ids = await named();
  const times = candidates.filter(({ id }) => !ids.has(id)).map(({ storedAt }) => storedAt);
  if (times.length === 0) return [];

  // An earlier founding may be this site's own first try, which was cut off. A site has more to show.
  for await (const entry of everyEntry(vault)) {
    if (ids.has(entry.id) || (await isOfFounding(vault, entry))) continue;
    const mayBeOwnUpload = !isErased(entry) && entry.upload && entry.storedAt >= founding.at;
    if (!mayBeOwnUpload && !(await named()).has(entry.id)) return times;
  }
  for await (const record of everyUnsharedRecord(vault.records)) {
    if ((madeAt(record) ?? founding.at) < founding.at) return times;
  }
  return times.filter((at) => at > founding.at);
}

/** A token does not say which site gave it. Only one from before the second founding has a sure owner. */
async function moveRecords(from: Records, to: Records, isOwn: (at: string) => boolean): Promise<void> {
  for await (const record of everyUnsharedRecord(from)) {
    const at = madeAt(record);
    if (at === undefined || !isOwn(at)) continue;
    await to.swap(record, undefined);
    await from.remove(record.shelf, [record.key]);
  }
}

async function* everyUnsharedRecord(records: Records): AsyncGenerator<VaultRecord<Dated>> {
  for (const shelf of await records.shelves()) {
    if (!shelf.includes("/")) yield* await everyRecord<Dated>(records, shelf);
  }
}

function madeAt({ shelf, value }: VaultRecord<Dated>): string | undefined {
  if (shelf !== SIGN_INS || !value.expires) return value.createdAt;
  return new Date(Date.parse(value.expires) - SIGN_IN_MS).toISOString();
}
