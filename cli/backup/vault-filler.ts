import { asRestored } from "../../api/mail/mail-records.ts";
import type { Content, ContentInfo, Vault, VaultRecord } from "../../commands/ports/vault.ts";
import type { Entry } from "./entries.ts";

const AT_ONCE = 250;

class NotWhole extends Error {}

/** Writes a backup's content, tombstones and records. Writing one twice does no harm. */
export class VaultFiller {
  readonly #vault: Vault;
  readonly #contents: Content[] = [];
  readonly #tombstones: string[] = [];
  readonly #records: VaultRecord[] = [];

  constructor(vault: Vault) {
    this.#vault = vault;
  }

  /** A file takes its pieces from the entries that follow it. */
  async add(entry: Entry, following: AsyncIterator<Entry>): Promise<void> {
    if (entry.type === "file") return this.#addFile(entry.info, following);
    if (entry.type === "content") {
      this.#contents.push({ info: entry.info, bytes: Buffer.from(entry.bytes, "base64") });
    }
    if (entry.type === "tombstone") this.#tombstones.push(entry.id);
    if (entry.type === "record") this.#records.push(asRestored(entry.record));
    if (this.#contents.length + this.#tombstones.length + this.#records.length >= AT_ONCE) await this.flush();
  }

  async flush(): Promise<void> {
    await this.#vault.put(this.#contents.splice(0));
    await this.#vault.erase(this.#tombstones.splice(0));
    await Promise.all(this.#records.splice(0).map((record) => this.#vault.records.put(record)));
  }

  /** The pieces of a file that is there already are left to come by, and are passed over. */
  async #addFile(info: ContentInfo, following: AsyncIterator<Entry>): Promise<void> {
    if ((await this.#vault.describe([info.id])).size > 0) return;
    try {
      await this.#vault.putStream(info.id, piecesFrom(following), () => info);
    } catch (error) {
      if (!(error instanceof NotWhole)) throw error;
    }
  }
}

async function* piecesFrom(entries: AsyncIterator<Entry, undefined>): AsyncGenerator<Uint8Array> {
  for (;;) {
    const { value: entry } = await entries.next();
    if (entry?.type === "file-end" && entry.whole) return;
    if (entry?.type !== "piece") throw new NotWhole();
    yield Buffer.from(entry.bytes, "base64");
  }
}
