import { SIGN_INS } from "../../../api/sign-in/sign-ins.ts";
import type { EventLog } from "../../../commands/ports/event-log.ts";
import { Unusable } from "../../../commands/ports/store-faults.ts";
import type { Vault, VaultRecord } from "../../../commands/ports/vault.ts";
import { type AccountId, COMMAND_LINE } from "../../../domain/accounts.ts";
import type { Anchor, LoggedEvent } from "../../../domain/change.ts";
import { contentOf, isEditorEvent } from "../../../domain/events.ts";
import type { ShowProgress } from "../../terminal/progress.ts";
import { ChangeGatherer } from "../change-gatherer.ts";
import type { Entry } from "../entries.ts";
import { EVENTS_AT_ONCE } from "../site-copy.ts";
import { VaultCopy } from "../vault-copy.ts";
import { cutRecord } from "./cut-records.ts";
import { type LeftOut, mayHoldChanges, surveyAfter } from "./left-out.ts";

/**
 * Reads a site up to the last change that ends at or before a position. The vault has moved on since,
 * and the restored site will give out the same ids again, so only what belongs to that beginning is taken.
 */
export class CutCopy {
  /** Known once the entries have been read. */
  leftOut: LeftOut | undefined;
  readonly #log: EventLog;
  readonly #vault: VaultCopy;
  readonly #until: number;
  readonly #show: ShowProgress;
  readonly #changes = new ChangeGatherer();
  readonly #people = new Set<AccountId>([COMMAND_LINE.account]);
  readonly #erasedAt: number[] = [];
  #lastAt = "";

  constructor(stores: { readonly log: EventLog; readonly vault: Vault }, until: number, show: ShowProgress) {
    this.#log = stores.log;
    this.#vault = new VaultCopy(stores.vault);
    this.#until = until;
    this.#show = show;
  }

  get head(): Anchor {
    return this.#changes.head;
  }

  async *entries(): AsyncGenerator<Entry> {
    yield* this.#beginning();
    if (this.head.position === 0) {
      throw new Unusable(`No change ends at or before position ${this.#until}, so there is nothing to save.`);
    }
    const leftOut = await surveyAfter(this.#log, this.head.position, this.#people);
    this.leftOut = leftOut;
    const hasMovedOn = mayHoldChanges(leftOut);
    const cut = cutRecord(this.head, { leftOut, erasedAt: this.#erasedAt });
    for await (const entry of this.#vault.records()) {
      const isReplaced = entry.record.shelf === cut.shelf && entry.record.key === cut.key;
      if (!hasMovedOn || (this.#isFromBeforeCut(entry.record) && !isReplaced)) yield entry;
    }
    if (hasMovedOn) yield { type: "record", record: cut };
  }

  /** No event after the position is read here, so no damage there can get in the way. */
  async *#beginning(): AsyncGenerator<Entry> {
    for (let position = 0; position < this.#until; ) {
      const records = await this.#log.read(position, Math.min(EVENTS_AT_ONCE, this.#until - position));
      if (records.length === 0) return;
      const changes = records.flatMap((record) => this.#changes.add(record) ?? []);
      for (const event of changes.flatMap((change) => change.records)) yield { type: "event", event };
      yield* this.#contentOf(changes.flatMap((change) => change.events));
      position += records.length;
      this.#show("Copying the log", position, this.#until);
    }
  }

  async *#contentOf(events: readonly LoggedEvent[]): AsyncGenerator<Entry> {
    const erased = new Set<string>();
    for await (const entry of this.#vault.contentNamedBy(events)) {
      if (entry.type === "tombstone") erased.add(entry.id);
      yield entry;
    }
    for (const { event, position, at } of events) {
      if (contentOf(event).some(({ id }) => erased.has(id))) this.#erasedAt.push(position);
      if (!isEditorEvent(event) && "account" in event) this.#people.add(event.account);
      this.#lastAt = at;
    }
  }

  /** A sign-in may have been ended by an event that is left out, so none is kept. */
  #isFromBeforeCut({ shelf, owner, value }: VaultRecord): boolean {
    const { at = "", createdAt = at } = (value ?? {}) as { at?: string; createdAt?: string };
    return (
      shelf !== SIGN_INS && (owner === undefined || this.#people.has(owner)) && !(createdAt > this.#lastAt)
    );
  }
}
