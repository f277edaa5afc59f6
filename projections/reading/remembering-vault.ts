import type { Vault, VaultEntry } from "../../commands/ports/vault.ts";
import { ContentMemo } from "./content-memo.ts";

const MiB = 1024 * 1024;
const ENTRY_BYTES = 400;
/** More at once is an export or a scan, which would only push out what pages need. */
const MOST_AT_ONCE = 300;

/**
 * A vault for queries, which remembers the texts and descriptions that were read last. Content changes only by being
 * erased. While an erasure is under way, `mayRemember` is false, and at its end all memos are cleared.
 */
export function rememberingVault(vault: Vault, mayRemember: () => boolean): Vault {
  const texts = new ContentMemo<string>(16 * MiB, (text) => text.length * 2);
  const entries = new ContentMemo<VaultEntry>(8 * MiB, () => ENTRY_BYTES);
  const through =
    <Value>(memo: ContentMemo<Value>, fetch: (ids: readonly string[]) => Promise<Map<string, Value>>) =>
    (ids: readonly string[]) =>
      ids.length <= MOST_AT_ONCE && mayRemember() ? memo.all(ids, fetch) : fetch(ids);
  return {
    records: vault.records,
    texts: through(texts, (ids) => vault.texts(ids)),
    describe: through(entries, (ids) => vault.describe(ids)),
    put: (contents) => vault.put(contents),
    putStream: (id, bytes, info) => vault.putStream(id, bytes, info),
    read: (id, start) => vault.read(id, start),
    list: (range) => vault.list(range),
    erase: (ids) => vault.erase(ids),
    discard: (ids) => vault.discard(ids),
    discardUnfinished: (before) => vault.discardUnfinished(before),
    scrub: () => vault.scrub(),
    close: () => vault.close(),
  };
}
