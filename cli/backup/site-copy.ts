import { buffer } from "node:stream/consumers";
import type { EventLog } from "../../commands/ports/event-log.ts";
import { DamagedLog } from "../../commands/ports/store-faults.ts";
import { type ContentInfo, isErased, type Vault, type VaultEntry } from "../../commands/ports/vault.ts";
import { readWholeChanges } from "../../commands/writer/records.ts";
import { type Anchor, BEGINNING } from "../../domain/change.ts";
import { contentOf } from "../../domain/events.ts";
import type { ShowProgress } from "../terminal/progress.ts";
import type { Entry } from "./entries.ts";

const EVENTS_AT_ONCE = 2000;
const PAGE = 250;
const SMALL_BYTES = 64 * 1024;
const PIECE_BYTES = 1024 * 1024;

/**
 * Reads a site that may be live, as the entries of a backup. The log's head is fixed first, so the
 * vault has all that those events name. But the vault goes on changing while it is copied, and a
 * tombstone or a cursor may be ahead of that head. So the events that came meanwhile are added, with
 * their content, until all in the copy has its cause in the copy.
 */
export class SiteCopy {
  head: Anchor = BEGINNING;
  readonly #log: EventLog;
  readonly #vault: Vault;
  readonly #show: ShowProgress;
  readonly #files = new Set<string>();
  #mayBeAhead = true;

  constructor(stores: { readonly log: EventLog; readonly vault: Vault }, show: ShowProgress) {
    this.#log = stores.log;
    this.#vault = stores.vault;
    this.#show = show;
  }

  async *entries(): AsyncGenerator<Entry> {
    yield* this.#events({ withContent: false });
    // The eraser's cursor is on the shelf "site". Copied first, it is past no erasure that the copy lacks.
    for (const shelf of new Set(["site", ...(await this.#vault.records.shelves())])) {
      yield* this.#records(shelf);
    }
    yield* this.#allContent();
    while (this.#mayBeAhead) {
      this.#mayBeAhead = false;
      yield* this.#events({ withContent: true });
    }
  }

  async *#events({ withContent }: { withContent: boolean }): AsyncGenerator<Entry> {
    const end = await this.#log.head();
    while (this.head.position < end) {
      const size = Math.min(EVENTS_AT_ONCE, end - this.head.position);
      const { records, events } = await readWholeChanges(this.#log, this.head, size);
      const last = records.at(-1);
      if (!last) throw new DamagedLog(end + 1, "the last change is incomplete");
      for (const event of records) yield { type: "event", event };
      this.head = { position: last.position, hash: last.hash };
      this.#show("Copying the log", last.position, end);

      const ids = withContent ? events.flatMap(({ event }) => contentOf(event).map(({ id }) => id)) : [];
      for (let start = 0; start < ids.length; start += PAGE) {
        const wanted = ids.slice(start, start + PAGE).filter((id) => !this.#files.has(id));
        yield* this.#content([...(await this.#vault.describe(wanted)).values()]);
      }
    }
  }

  async *#records(shelf: string): AsyncGenerator<Entry> {
    let above: string | undefined;
    do {
      const page = await this.#vault.records.list<never>(shelf, { above, limit: PAGE });
      for (const record of page) yield { type: "record", record };
      above = page[PAGE - 1]?.key;
    } while (above !== undefined);
  }

  async *#allContent(): AsyncGenerator<Entry> {
    let above: string | undefined;
    let copied = 0;
    do {
      const page = await this.#vault.list({ above, limit: PAGE });
      yield* this.#content(page);
      copied += page.length;
      this.#show("Copying content", copied);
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
    this.#mayBeAhead = true;
    return { type: "tombstone", id };
  }
}

function isSmall({ upload, size }: ContentInfo): boolean {
  return !upload && size <= SMALL_BYTES;
}
