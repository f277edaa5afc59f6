import { setImmediate } from "node:timers/promises";
import { BehaviorSubject } from "rxjs";
import type { Person } from "../../domain/accounts.ts";
import { type Anchor, BEGINNING, endsChange, type LoggedEvent } from "../../domain/change.ts";
import { isPost } from "../../domain/events.ts";
import { setPersonDetails } from "../../domain/people/person-details.ts";
import { commitDraft, emptySite, type Site } from "../../domain/site.ts";
import type { Rules } from "../decision.ts";
import type { ChangeStream, HashedBatch } from "../ports/change-stream.ts";
import type { EventLog } from "../ports/event-log.ts";
import { DamagedLog, Unusable } from "../ports/store-faults.ts";
import type { Vault } from "../ports/vault.ts";
import { applyEvent } from "./apply.ts";
import { forgetOldReceipts, noteReceipt } from "./receipts.ts";
import { readWholeChanges, type WholeChanges } from "./records.ts";

const BATCH_SIZE = 2000;
/** Readers near the head are served from memory. */
const RECENT_EVENTS = 4096;
const SHARED_BATCHES = 4;

export interface ReplicaState {
  readonly site: Site;
  readonly head: Anchor;
  /** The time of the last change. */
  readonly at: string;
}

/** This process's fold of the log. It holds durable events only, and whole changes only. */
export class Replica implements ChangeStream, ReplicaState {
  readonly site: Site;
  readonly position$: BehaviorSubject<number>;
  head: Anchor;
  at: string;
  /** The log's hash at its last event that was no new post or chat line. Until it moves, all that was there looks the same. */
  lastEdit: string;
  readonly #log: EventLog;
  readonly #vault: Vault;
  readonly #rules: Rules;
  readonly #shared = new Map<string, Promise<HashedBatch>>();
  #recent: { readonly logged: LoggedEvent; readonly hash: string }[] = [];

  constructor(stores: { log: EventLog; vault: Vault }, rules: Rules, from?: ReplicaState) {
    this.#log = stores.log;
    this.#vault = stores.vault;
    this.#rules = rules;
    this.site = from?.site ?? emptySite();
    this.head = from?.head ?? BEGINNING;
    this.at = from?.at ?? "";
    this.lastEdit = this.head.hash;
    this.position$ = new BehaviorSubject(this.head.position);
  }

  /** Applies what others have appended, and says whether there was any. One call at a time. */
  async catchUp(): Promise<boolean> {
    const start = this.head.position;
    for (let more = true; more; ) {
      const changes = await readWholeChanges(this.#log, this.head, BATCH_SIZE);
      const people = await this.#peopleIn(changes.events);
      for (const logged of changes.events) this.#apply(logged, people);
      this.#advance(changes);
      more = changes.events.length >= BATCH_SIZE;
      if (more) await setImmediate();
    }
    return this.head.position > start;
  }

  /** For a start and for `verify`, which must not pass a log that is set to lose events. */
  async catchUpInFull(): Promise<void> {
    await this.catchUpToEnd();
    await this.#log.checkRetention?.();
  }

  /** As `catchUp`, and throws if the log ends inside a change, which no append can leave it doing. */
  async catchUpToEnd(): Promise<void> {
    const end = await this.#log.head();
    await this.catchUp();
    if (this.head.position < end) throw new DamagedLog(end + 1, "the last change is cut short");
  }

  /** Whether the log has more. Throws if it has lost events that this process has applied. */
  async isBehindLog(): Promise<boolean> {
    const seen = this.head.position;
    const head = await this.#log.head();
    if (head >= seen) return head > this.head.position;
    throw new Unusable(
      `The log ends at position ${head}, but this process has seen position ${seen}: it was restored, ` +
        "or is another site's. Check the store, then start again.",
    );
  }

  /** Takes over the draft on which this process decided changes that are now durable. */
  commit(draft: Site, changes: WholeChanges): void {
    commitDraft(draft);
    this.#advance(changes);
  }

  async batchAfter(position: number, size = BATCH_SIZE): Promise<HashedBatch> {
    const { head } = this;
    if (position >= head.position) return { events: [], hashes: [], end: head };

    const start = position + 1 - (this.#recent[0]?.logged.position ?? Number.POSITIVE_INFINITY);
    if (start >= 0) {
      let end = Math.min(start + size, this.#recent.length);
      while (!endsChange((this.#recent[end - 1] as { logged: LoggedEvent }).logged)) end += 1;
      const recent = this.#recent.slice(start, end);
      const [events, hashes] = [recent.map(({ logged }) => logged), recent.map(({ hash }) => hash)];
      return { events, hashes, end: { position: position + events.length, hash: hashes.at(-1) ?? "" } };
    }

    return this.#fromLog(position, Math.min(size, head.position - position));
  }

  /** Nothing, if they are no longer all in memory. */
  recentAfter(position: number): LoggedEvent[] | undefined {
    const start = this.#recent.length - (this.head.position - position);
    return start < 0 ? undefined : this.#recent.slice(start).map(({ logged }) => logged);
  }

  async hashAt(position: number): Promise<string | undefined> {
    return position === 0 ? BEGINNING.hash : (await this.#log.read(position - 1, 1))[0]?.hash;
  }

  /** Views that are rebuilt together ask for the same batches, so the last few are shared. */
  #fromLog(position: number, size: number): Promise<HashedBatch> {
    const key = `${position} ${size}`;
    const known = this.#shared.get(key);
    if (known) return known;
    const batch = readWholeChanges(this.#log, { position }, size).then(({ records, events }) => {
      const last = records.at(-1);
      // The head is further on, so a reader that was given nothing would ask again for ever.
      if (!last) throw new DamagedLog(position + 1, "the event is missing");
      const hashes = records.map(({ hash }) => hash);
      return { events, hashes, end: { position: last.position, hash: last.hash } };
    });
    const forget = (): boolean => this.#shared.delete(key);
    batch.then(({ events }) => events.length < size && forget(), forget);
    this.#shared.set(key, batch);
    for (const oldest of this.#shared.keys()) {
      if (this.#shared.size > SHARED_BATCHES) this.#shared.delete(oldest);
    }
    return batch;
  }

  #apply(logged: LoggedEvent, people: ReadonlyMap<string, Person>): void {
    const { event } = logged;
    applyEvent(this.site, this.#rules, event, logged);
    noteReceipt(this.site, logged);
    if ("details" in event) setPersonDetails(this.site, event.account, people.get(event.details.id));
  }

  async #peopleIn(events: readonly LoggedEvent[]): Promise<Map<string, Person>> {
    const ids = events.flatMap(({ event }) => ("details" in event ? [event.details.id] : []));
    const texts = ids.length > 0 ? await this.#vault.texts(ids) : [];
    return new Map(Array.from(texts, ([id, text]) => [id, JSON.parse(text)]));
  }

  #advance({ records, events }: WholeChanges): void {
    const [last, latest] = [records.at(-1), events.at(-1)];
    if (!last || !latest) return;
    forgetOldReceipts(this.site, this.head.position, latest);
    if (this.#recent.length > 2 * RECENT_EVENTS) this.#recent = this.#recent.slice(-RECENT_EVENTS);
    for (const [index, logged] of events.entries()) {
      const hash = records[index]?.hash ?? "";
      this.#recent.push({ logged, hash });
      if (!isPost(logged.event)) this.lastEdit = hash;
    }
    this.head = { position: last.position, hash: last.hash };
    this.at = latest.at;
    this.position$.next(last.position);
  }
}
