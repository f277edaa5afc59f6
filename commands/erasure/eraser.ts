import {
  BehaviorSubject,
  defer,
  filter,
  firstValueFrom,
  of,
  retry,
  type Subscription,
  switchMap,
  tap,
  timeout,
} from "rxjs";
import type { AccountId } from "../../domain/accounts.ts";
import type { Anchor } from "../../domain/change.ts";
import { proposalOf } from "../../domain/events/proposals/proposal-event.ts";
import { contentOf, isEditorEvent, nodeOf } from "../../domain/events.ts";
import { goesWithErasure } from "../../domain/people/whose-words.ts";
import { proposalsEndedAt } from "../../domain/proposals/proposal.ts";
import type { Site } from "../../domain/site.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import { eraseIntegrations } from "../integrations/erase-integrations.ts";
import { type Batch, type ChangeStream, follow } from "../ports/change-stream.ts";
import type { History } from "../ports/history.ts";
import type { Vault } from "../ports/vault.ts";
import type { Replica } from "../writer/replica.ts";
import { belongingsOf } from "./belongings.ts";

/** Format 1 kept its cursor under another key, so its erasures are gone through again, by today's rules. */
const CURSOR = { shelf: "site", key: "forgotten-through" };
/** With nothing to erase, the cursor is only saved now and then, to shorten the next start. */
const SAVE_EVERY_EVENTS = 20_000;
const AT_ONCE = 1000;
const RETRY_MS = 1000;
const ERASING: ReadonlySet<string> = new Set(["NodePurged", "AccountErased", "MessagesAttributed"]);

export interface EraserTools {
  readonly replica: ChangeStream & Pick<Replica, "site" | "recentAfter">;
  readonly vault: Vault;
  readonly history: History;
  /** Waits for every generation of every view to reach the position, then cleans the store's files. */
  scrubViews(position: number): Promise<void>;
  onFault?(fault: unknown): void;
}

/**
 * Carries out what the log says must be forgotten. Its cursor moves only after the work, and all
 * the work can be repeated, so an erasure that a crash cut off goes on at the next start.
 */
export class Eraser {
  readonly #tools: EraserTools;
  readonly #position$ = new BehaviorSubject(0);
  readonly #subscription: Subscription;
  #saved = 0;
  #working: Promise<unknown> = Promise.resolve();

  constructor(tools: EraserTools) {
    this.#tools = tools;
    const consume = (batch: Batch): Promise<number> => {
      const work = this.#consume(batch);
      this.#working = work.catch(() => undefined);
      return work;
    };
    this.#subscription = defer(() => this.#cursor())
      .pipe(
        switchMap((start) => follow(tools.replica, start, consume)),
        tap({ error: (fault) => tools.onFault?.(fault) }),
        retry({ delay: RETRY_MS }),
      )
      .subscribe((position) => this.#position$.next(position));
  }

  /** Resolves when all up to the position is erased, or after `patienceMs`: the work goes on either way. */
  async reach(position: number, patienceMs: number): Promise<void> {
    const reached = this.#position$.pipe(filter((done) => done >= position));
    await firstValueFrom(reached.pipe(timeout({ first: patienceMs, with: () => of(0) })));
  }

  /** Whether all the content that this process knows to be erased has left the vault, and its memos. */
  get isSettled(): boolean {
    const { replica } = this.#tools;
    const done = this.#position$.value;
    return (
      done >= replica.head.position ||
      (replica.recentAfter(done)?.every(({ event }) => !ERASING.has(event.type)) ?? false)
    );
  }

  async close(): Promise<void> {
    this.#subscription.unsubscribe();
    await this.#working;
  }

  async #cursor(): Promise<number> {
    const { vault, replica } = this.#tools;
    const cursor = await vault.records.get<Anchor>(CURSOR.shelf, CURSOR.key);
    // A vault out of a backup can be a little ahead of its log.
    this.#saved = cursor && (await replica.hashAt(cursor.position)) === cursor.hash ? cursor.position : 0;
    return this.#saved;
  }

  async #consume({ events, end }: Batch): Promise<number> {
    const { vault, scrubViews, replica } = this.#tools;
    const { site } = replica;
    const purged: NodeId[] = [];
    const people = new Set<AccountId>();
    const passwords: string[] = [];
    for (const { event } of events) {
      if (isEditorEvent(event)) continue;
      if (event.type === "NodePurged") purged.push(event.node);
      if (event.type === "AccountErased") people.add(event.account);
      if (event.type === "MessagesAttributed" && site.erasures.get(event.account)) people.add(event.account);
      if (event.type === "PasswordSet") passwords.push(event.from.id);
    }

    await eraseIntegrations(site, vault, events);
    if (passwords.length > 0) await vault.erase(passwords);
    for (const account of people) await this.#erasePerson(account);
    const hadContent = purged.length > 0 && (await this.#eraseContentOf(purged));
    if (hadContent || people.size > 0) {
      await vault.scrub();
      await scrubViews(end.position);
    }
    if (
      purged.length + people.size + passwords.length > 0 ||
      end.position - this.#saved >= SAVE_EVERY_EVENTS
    ) {
      await vault.records.put({ ...CURSOR, value: end });
      this.#saved = end.position;
    }
    return end.position;
  }

  async #erasePerson(person: AccountId): Promise<void> {
    const { replica, history, vault } = this.#tools;
    const { site } = replica;
    for await (const run of belongingsOf({ site, history, vault }, person)) {
      const doomed = run.filter((content) => goesWithErasure(content, site.erasures.get(person)));
      if (doomed.length > 0) await vault.erase(doomed.map(({ id }) => id));
    }
    await vault.records.removeOwnedBy(person);
  }

  /** Every version that the nodes ever had, but for what a node that is not purged has had too. */
  async #eraseContentOf(nodes: readonly NodeId[]): Promise<boolean> {
    const { history, replica, vault } = this.#tools;
    const doomed = await history.contentOf(nodes);
    for (const { contents } of nodes.flatMap((node) => proposalsEndedAt(replica.site, node)))
      for (const id of contents) doomed.add(id);
    const hadContent = doomed.size > 0;
    for await (const { event } of history.usesOf([...doomed])) {
      if (replica.site.proposals.get(proposalOf(event) ?? "")?.ending) continue;
      if (replica.site.nodes.get(nodeOf(event) ?? "")?.status === "purged") continue;
      for (const { id } of contentOf(event)) doomed.delete(id);
    }
    // A purged message keeps its subject for as long as its thread goes on.
    for (const { content } of nodesOf(replica.site, nodes)) doomed.delete(content?.subject?.id ?? "");
    const ids = [...doomed, ...lapsedDetails(replica.site, nodes)];
    for (let start = 0; start < ids.length; start += AT_ONCE) {
      await vault.erase(ids.slice(start, start + AT_ONCE));
    }
    return hadContent;
  }
}

/** The names and addresses of the former members who had no other messages than these. */
function lapsedDetails(site: Site, purged: readonly NodeId[]): Set<string> {
  const writers = nodesOf(site, purged).flatMap(
    ({ writtenBy }) => (writtenBy && site.formerMembers.get(writtenBy)) || [],
  );
  return new Set(writers.filter(({ lapsed }) => lapsed).map(({ details }) => details.id));
}
