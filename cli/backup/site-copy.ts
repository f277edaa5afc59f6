import type { EventLog } from "../../commands/ports/event-log.ts";
import { DamagedLog } from "../../commands/ports/store-faults.ts";
import type { Vault } from "../../commands/ports/vault.ts";
import { readWholeChanges } from "../../commands/writer/records.ts";
import { type Anchor, BEGINNING } from "../../domain/change.ts";
import type { ShowProgress } from "../terminal/progress.ts";
import type { Entry } from "./entries.ts";
import { VaultCopy } from "./vault-copy.ts";

export const EVENTS_AT_ONCE = 2000;

/**
 * Reads a site that may be live, as the entries of a backup. The log's head is fixed first, so the
 * vault has all that those events name. But the vault goes on changing while it is copied, and a
 * tombstone or a cursor may be ahead of that head. So the events that came meanwhile are added, with
 * their content, until all in the copy has its cause in the copy.
 */
export class SiteCopy {
  head: Anchor = BEGINNING;
  readonly #log: EventLog;
  readonly #vault: VaultCopy;
  readonly #show: ShowProgress;

  constructor(stores: { readonly log: EventLog; readonly vault: Vault }, show: ShowProgress) {
    this.#log = stores.log;
    this.#vault = new VaultCopy(stores.vault);
    this.#show = show;
  }

  async *entries(): AsyncGenerator<Entry> {
    yield* this.#events({ withContent: false });
    yield* this.#vault.records();
    yield* this.#vault.allContent(this.#show);
    for (let explained = -1; explained < this.#vault.tombstones; ) {
      explained = this.#vault.tombstones;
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

      if (withContent) yield* this.#vault.contentNamedBy(events);
    }
  }
}
