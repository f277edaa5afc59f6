import { buffer } from "node:stream/consumers";
import { type ContentInfo, isErased, type Vault, type VaultEntry } from "../../commands/ports/vault.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { contentOf } from "../../domain/events.ts";
import type { ShowProgress } from "../terminal/progress.ts";
import type { Entry } from "./entries.ts";

const PAGE = 250;
const SMALL_BYTES = 64 * 1024;
const PIECE_BYTES = 1024 * 1024;

/** Reads a vault that may be in use, as the entries of a backup. */
export class VaultCopy {
  /** How many it has given so far. */
  tombstones = 0;
  readonly #vault: Vault;
  readonly #files = new Set<string>();

  constructor(vault: Vault) {
    this.#vault = vault;
  }

  async *records(): AsyncGenerator<Entry & { type: "record" }> {
    // The eraser's cursor is on the shelf "site". Copied first, it is past no erasure that the copy lacks.
    for (const shelf of new Set(["site", ...(await this.#vault.records.shelves())])) {
      let above: string | undefined;
      do {
        const page = await this.#vault.records.list<never>(shelf, { above, limit: PAGE });
        for (const record of page) yield { type: "record", record };
        above = page[PAGE - 1]?.key;
      } while (above !== undefined);
    }
  }

  async *contentNamedBy(events: readonly LoggedEvent[]): AsyncGenerator<Entry> {
    const ids = events.flatMap(({ event }) => contentOf(event).map(({ id }) => id));
    for (let start = 0; start < ids.length; start += PAGE) {
      const wanted = ids.slice(start, start + PAGE).filter((id) => !this.#files.has(id));
      yield* this.#content([...(await this.#vault.describe(wanted)).values()]);
    }
  }

  async *allContent(show: ShowProgress): AsyncGenerator<Entry> {
    let above: string | undefined;
    let copied = 0;
    do {
      const page = await this.#vault.list({ above, limit: PAGE });
      yield* this.#content(page);
      copied += page.length;
      show("Copying content", copied);
      above = page[PAGE - 1]?.id;
    } while (above !== undefined);
  }

  async *#content(entries: readonly VaultEntry[]): AsyncGenerator<Entry> {
    const infos = entries.filter((entry): entry is ContentInfo => !isErased(entry));
    const small = infos.filter(isSmall);
    const read = await Promise.all(
      small.map(async (info) => ({ info, bytes: await buffer(this.#vault.read(info.id)) })),
    );
    for (const { info, bytes } of read) {
      const instead = await this.#insteadOf(info, bytes.length);
      yield* instead ?? [{ type: "content", info, bytes: bytes.toString("base64") }];
    }
    for (const info of infos) if (!isSmall(info)) yield* this.#file(info);
    for (const { id } of entries.filter(isErased)) yield this.#tombstone(id);
  }

  async *#file(info: ContentInfo): AsyncGenerator<Entry> {
    yield { type: "file", info };
    let size = 0;
    for await (const chunk of this.#vault.read(info.id)) {
      for (let start = 0; start < chunk.length; start += PIECE_BYTES) {
        yield {
          type: "piece",
          bytes: Buffer.from(chunk.subarray(start, start + PIECE_BYTES)).toString("base64"),
        };
      }
      size += chunk.length;
    }
    const instead = await this.#insteadOf(info, size);
    yield { type: "file-end", whole: !instead };
    if (instead) yield* instead;
    else this.#files.add(info.id);
  }

  /** What takes the place of content that left the vault while it was read. Damage is for `verify` to find. */
  async #insteadOf({ id, size }: ContentInfo, sizeRead: number): Promise<Entry[] | undefined> {
    if (sizeRead === size) return undefined;
    const now = (await this.#vault.describe([id])).get(id);
    if (!now) return [];
    return isErased(now) ? [this.#tombstone(id)] : undefined;
  }

  #tombstone(id: string): Entry {
    this.tombstones += 1;
    return { type: "tombstone", id };
  }
}

function isSmall({ upload, size }: ContentInfo): boolean {
  return !upload && size <= SMALL_BYTES;
}
