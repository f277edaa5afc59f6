import { setTimeout } from "node:timers/promises";
import type { Subscription } from "rxjs";
import {
  BehaviorSubject,
  defer,
  filter,
  firstValueFrom,
  merge,
  of,
  retry,
  switchMap,
  tap,
  timeout,
  timer,
} from "rxjs";
import type { HashedBatch } from "../../commands/ports/change-stream.ts";
import { follow } from "../../commands/ports/change-stream.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { Anchor } from "../../domain/change.ts";
import { isNodeEvent } from "../../domain/events.ts";
import { carryFollows } from "../catching-up/follows.ts";
import type { JoiningTools } from "../joining/tools.ts";
import type { NotifierCursor } from "../mail/mail-records.ts";
import { NOTIFIER_CURSOR } from "../mail/mail-records.ts";
import { caseNotes } from "../moderation/case-notes.ts";
import { followHeldThread } from "../moderation/follow-held-thread.ts";
import { ConflictWatcher } from "../proposals/conflict-watcher.ts";
import { proposalNotes } from "../proposals/proposal-notes.ts";
import type { Note } from "./inbox.ts";
import { updateInbox, withNotes } from "./inbox.ts";
import { postNotes } from "./post-notes.ts";
import { mayBeTold } from "./present-notes.ts";

/** Posts that come this close together reach an inbox in one write. */
const GATHER_MS = 200;
/** On a busy site most inboxes are rewritten for each batch, so batches are further apart unless somebody waits. */
const [BUSY_FROM_INBOXES, BUSY_GATHER_MS] = [20, 1000];
const SAVE_EVERY_EVENTS = 1000;
const RETRY_MS = 1000;
const PATIENCE_MS = 5000;
const INBOXES_AT_ONCE = 50;

/**
 * Follows the log, and puts notes into members' inboxes. Every process may do so: a note has the same id in
 * each, so it arrives once. The cursor moves only after the work.
 */
export class Notifier {
  readonly #tools: JoiningTools;
  readonly #position$ = new BehaviorSubject(-1);
  readonly #watcher: ConflictWatcher;
  #watching: Promise<void> | undefined;
  #subscription: Subscription | undefined;
  /** The furthest position that somebody is waiting for. */
  readonly #wanted$ = new BehaviorSubject(-1);
  #isBusy = false;
  #saved = 0;
  /** Up to here the log came from a backup, and its mails may have gone out already. */
  #quietUntil = 0;
  #working: Promise<unknown> = Promise.resolve();

  constructor(tools: JoiningTools) {
    this.#tools = tools;
    this.#watcher = new ConflictWatcher(tools.desk, (to, note) => this.#deliver(to, [note]));
  }

  start(signal: AbortSignal, onFault: (fault: unknown) => void): void {
    this.#watching = this.#watcher.run(signal, onFault);
    const { replica } = this.#tools.desk;
    const head = replica.head;
    const consume = (batch: HashedBatch): Promise<number> => this.#note(this.#consume(batch));
    const before = async (at: number): Promise<void> => {
      if (replica.head.position - at > SAVE_EVERY_EVENTS) return setTimeout(0);

      const hurry$ = this.#wanted$.pipe(filter((wanted) => wanted > at));
      await firstValueFrom(merge(timer(this.#isBusy ? BUSY_GATHER_MS : GATHER_MS), hurry$));
    };
    this.#subscription = defer(() => this.#note(this.#cursor(head)))
      .pipe(
        switchMap((start) => follow(replica, start, consume, { before })),
        tap({ error: onFault }),
        retry({ delay: RETRY_MS }),
      )
      .subscribe((position) => this.#position$.next(position));
  }

  /** Resolves once all that this process knows of has been delivered, or after a while. */
  async catchUp(reader: AccountId): Promise<void> {
    const { position } = this.#tools.desk.replica.head;
    this.#wanted$.next(position);
    await firstValueFrom(
      this.#position$.pipe(
        filter((done) => done >= position),
        timeout({ first: PATIENCE_MS, with: () => of(0) }),
      ),
    );
    await this.#watcher.catchUp(reader);
  }

  async close(): Promise<void> {
    this.#subscription?.unsubscribe();
    this.#wanted$.next(Number.POSITIVE_INFINITY);
    await Promise.all([this.#working, this.#watching]);
  }

  /** The mail is queued before the note is stored, so that a crash between the two loses neither. */
  async #deliver(to: AccountId, offered: readonly Note[]): Promise<void> {
    const { desk, mailer, addresses } = this.#tools;
    await updateInbox(desk, to, async (inbox) => {
      const reader = { site: desk.replica.site, caller: { account: to } };
      const { notes, added } = withNotes(inbox, offered, (note) => mayBeTold(reader, note));
      if (added.length === 0) return undefined;
      const address = inbox.wantsMail && mailer.isSending && (await addresses.addressOf(to));
      for (const { id, position } of added) {
        if (address && position > this.#quietUntil) await mailer.queueNotification(address, to, id);
      }
      return { ...inbox, notes };
    });
  }

  #note<T>(work: Promise<T>): Promise<T> {
    this.#working = work.catch(() => undefined);
    return work;
  }

  /** A site that has never had a cursor, or whose log has gone back, tells nobody of its past. */
  async #cursor(head: Anchor): Promise<number> {
    const { vault, replica, writer } = this.#tools.desk;
    const cursor = await vault.records.get<NotifierCursor>(NOTIFIER_CURSOR.shelf, NOTIFIER_CURSOR.key);
    await writer.refresh();
    if (cursor?.isRestored) this.#quietUntil = head.position;
    const isSound = cursor && (await replica.hashAt(cursor.position)) === cursor.hash;
    if (isSound) this.#saved = cursor.position;
    // An empty log gets no record yet, since a vault must be empty for a site to be founded on it.
    else if (head.position > 0) await this.#save(head);
    return this.#saved;
  }

  async #save({ position, hash }: Anchor): Promise<void> {
    const value = { position, hash, ...(position < this.#quietUntil && { isRestored: true }) };
    await this.#tools.desk.vault.records.put({ ...NOTIFIER_CURSOR, value });
    this.#saved = position;
  }

  async #consume({ events, hashes, end }: HashedBatch): Promise<number> {
    const { desk } = this.#tools;
    const { site } = desk.replica;
    this.#watcher.note(events);
    const ofPosts = await postNotes(desk, events);
    const notes = new Map<AccountId, Note[]>();
    for (const [index, logged] of events.entries()) {
      const { event, position, at } = logged;
      if (isNodeEvent(event) && event.type === "ThreadsMerged")
        await carryFollows(desk, event.from.thread, event.to.thread);
      if (event.type === "ProposalPublished") await followHeldThread(desk, event);
      for (const { to, ...about } of ofPosts.get(logged) ?? [
        ...proposalNotes(site, logged),
        ...caseNotes(site, logged),
      ]) {
        if (!site.accounts.get(to) || !mayBeTold({ site, caller: { account: to } }, about)) continue;
        const note = { id: `${position}-${hashes[index]?.slice(0, 6)}`, position, at, ...about };
        if (!notes.get(to)?.push(note)) notes.set(to, [note]);
      }
    }
    this.#isBusy = notes.size >= BUSY_FROM_INBOXES;
    for (const all = [...notes]; all.length > 0; ) {
      await Promise.all(all.splice(0, INBOXES_AT_ONCE).map(([to, theirs]) => this.#deliver(to, theirs)));
    }
    if (this.#saved === 0 || ofPosts.size + notes.size > 0 || end.position - this.#saved >= SAVE_EVERY_EVENTS)
      await this.#save(end);
    return end.position;
  }
}
