import type { Content, Vault, VaultEntry } from "../../commands/ports/vault.ts";
import { ContentMemo } from "./content-memo.ts";

// Content changes only by being erased. While an erasure is under way, `mayRemember` is false, and at its end all memos
// are cleared.

const MiB = 1024 * 1024;
const ENTRY_BYTES = 400;
/** More at once is an export or a scan, which would only push out what pages need. */
const MOST_AT_ONCE = 300;
const LONGEST_FRESH = 64 * 1024;

type Fetch<Value> = (ids: readonly string[]) => Promise<Map<string, Value>>;

/** A vault for queries, which remembers the texts and descriptions that were read last. */
export function rememberingVault(vault: Vault, mayRemember: () => boolean): Vault {
  const texts = new ContentMemo<string>(16 * MiB, (text) => text.length * 2);
  const entries = new ContentMemo<VaultEntry>(8 * MiB, () => ENTRY_BYTES);
  const through =
    <Value>(memo: ContentMemo<Value>, fetch: Fetch<Value>): Fetch<Value> =>
    (ids) =>
      ids.length <= MOST_AT_ONCE && mayRemember() ? memo.all(ids, fetch) : fetch(ids);
  return {
    ...methodsOf(vault),
    texts: through(texts, (ids) => vault.texts(ids)),
    describe: through(entries, (ids) => vault.describe(ids)),
  };
}

/** A vault that has the texts at hand which it stored last. The search and the notifier ask for each a moment later. */
export function withFreshTexts(vault: Vault, mayRemember: () => boolean): Vault {
  const fresh = new ContentMemo<Content>(4 * MiB, ({ bytes }) => ENTRY_BYTES + bytes.length);
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  const through =
    <Value>(take: (content: Content) => Value, fetch: Fetch<Value>): Fetch<Value> =>
    async (ids) => {
      if (!mayRemember()) return fetch(ids);
      const contents = ids.map((id) => fresh.peek(id));
      const others = ids.filter((_, index) => !contents[index]);
      const found = others.length > 0 ? await fetch(others) : new Map<string, Value>();
      for (const content of contents) if (content) found.set(content.info.id, take(content));
      return found;
    };
  return {
    ...methodsOf(vault),
    async put(contents) {
      await vault.put(contents);
      for (const content of contents) {
        const { id, mediaType, size } = content.info;
        if (mediaType.startsWith("text/") && size <= LONGEST_FRESH) fresh.keep(id, content);
      }
    },
    erase: (ids) => vault.erase(ids).finally(() => fresh.clear()),
    discard: (ids) => vault.discard(ids).finally(() => fresh.clear()),
    texts: through(
      ({ bytes }) => decoder.decode(bytes),
      (ids) => vault.texts(ids),
    ),
    describe: through<VaultEntry>(
      ({ info }) => info,
      (ids) => vault.describe(ids),
    ),
  };
}

function methodsOf(vault: Vault): Vault {
  return {
    records: vault.records,
    texts: (ids) => vault.texts(ids),
    describe: (ids) => vault.describe(ids),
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
