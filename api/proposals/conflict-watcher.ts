import { setTimeout } from "node:timers/promises";
import { firstConflictOf } from "../../commands/proposals/publication.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { proposalOf } from "../../domain/events/proposals/proposal-event.ts";
import { affectsAccess, isNodeEvent, isPost, nodeOf } from "../../domain/events.ts";
import { PROPOSALS, proposalsIn } from "../../domain/proposals/proposal.ts";
import { foldName } from "../../domain/tree/names.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { nodesOf, walkUp } from "../../domain/tree/walk.ts";
import type { Desk } from "../desk.ts";
import type { Note } from "../notifications/inbox.ts";
import { rehearsalOf } from "./preview.ts";
import { aboutProposal } from "./proposal-notes.ts";

const LOOK_EVERY_MS = 250;
/** While others are writing, it rests this many times as long as it has worked. */
const REST = 50;
const LONGEST_REST_MS = 1000;

/** Tells an author when a proposal of theirs stops applying. It tries again only those that an event may have touched. */
export class ConflictWatcher {
  readonly #desk: Desk;
  readonly #tell: (to: AccountId, note: Note) => Promise<void>;
  /** What happened while no server ran is not known, so all begin here. */
  readonly #doubtful: Set<string>;
  /** For each proposal that has been tried, the folded names that it gives to nodes. */
  readonly #names = new Map<string, ReadonlySet<string>>();
  #checking: Promise<unknown> = Promise.resolve();

  constructor(desk: Desk, tell: (to: AccountId, note: Note) => Promise<void>) {
    this.#desk = desk;
    this.#tell = tell;
    this.#doubtful = new Set(desk.replica.site.proposalLists.in(PROPOSALS.open).keys());
  }

  note(events: readonly LoggedEvent[]): void {
    const { site } = this.#desk.replica;
    if (site.proposalLists.in(PROPOSALS.open).entries().next().done) return;
    const created = new Map<NodeId, Set<string>>();
    const [touched, areas] = [new Set<NodeId>(), new Set<NodeId>()];
    for (const { event } of events) {
      const [id, proposal] = [nodeOf(event), proposalOf(event)];
      if (proposal) this.#names.delete(proposal);
      if (isPost(event)) continue;
      if (isNodeEvent(event) && event.type === "NodeCreated") {
        if (event.parent)
          created.set(
            event.parent,
            (created.get(event.parent) ?? new Set<string>()).add(foldName(event.name)),
          );
      } else if (id) touched.add(id).add(site.nodes.get(id)?.parent ?? id);
      const reachesDown =
        affectsAccess(event, "narrows") ||
        affectsAccess(event, "changes-guards") ||
        event.type === "NodeLocked";
      if (reachesDown && (!id || !isNodeEvent(event) || site.extents.get(id)))
        areas.add(isNodeEvent(event) ? event.node : ROOT);
    }
    const at = (node: NodeId): string[] => site.proposalLists.in(PROPOSALS.at(node)).keys();
    for (const node of touched) for (const id of at(node)) this.#doubtful.add(id);
    for (const [parent, names] of created) {
      for (const id of at(parent))
        if (!this.#names.has(id) || [...(this.#names.get(id) ?? [])].some((name) => names.has(name)))
          this.#doubtful.add(id);
    }
    for (const { id, places, sources } of areas.size > 0 ? proposalsIn(site, PROPOSALS.open) : []) {
      if (
        nodesOf(site, [...places, ...sources]).some((place) =>
          walkUp(site, place, (step) => areas.has(step.id)),
        )
      )
        this.#doubtful.add(id);
    }
  }

  /** For somebody who is looking at their notifications, and should not have to wait their turn. */
  async catchUp(author: AccountId): Promise<void> {
    await this.#checking;
    for (const id of this.#desk.replica.site.proposalLists.in(PROPOSALS.openBy(author)).keys())
      await this.#check(id);
  }

  /** It ends after the signal. */
  async run(signal: AbortSignal, onFault: (fault: unknown) => void): Promise<void> {
    const { replica } = this.#desk;
    let position = replica.head.position;
    for (let rest = LOOK_EVERY_MS; await setTimeout(rest, true, { signal }).catch(() => false); ) {
      const [id] = this.#doubtful;
      const began = performance.now();
      this.#checking = id === undefined ? Promise.resolve() : this.#check(id).catch(onFault);
      await this.#checking;
      const isBusy = replica.head.position > position;
      position = replica.head.position;
      rest =
        id === undefined
          ? LOOK_EVERY_MS
          : isBusy
            ? Math.min(LONGEST_REST_MS, REST * (performance.now() - began))
            : 0;
    }
  }

  async #check(id: string): Promise<void> {
    const { site, head } = this.#desk.replica;
    const proposal = site.proposals.get(id);
    if (!this.#doubtful.delete(id) || !proposal) return;
    if (proposal.ending) return void this.#names.set(id, NO_NAMES);
    const { rehearsal } = (await rehearsalOf(this.#desk, proposal)) ?? {};
    if (!rehearsal) return;
    const named = nodesOf(
      rehearsal.site,
      rehearsal.events.flatMap(({ event }) => nodeOf(event) ?? []),
    );
    this.#names.set(id, new Set(named.map(({ name }) => foldName(name))));
    if (proposal.isHeld || !firstConflictOf(rehearsal)) return;
    const note = {
      id: `conflict-${id}-${proposal.revision}`,
      position: head.position,
      at: new Date().toISOString(),
    };
    await this.#tell(proposal.author, { ...note, ...aboutProposal(proposal, "conflict") });
  }
}

const NO_NAMES: ReadonlySet<string> = new Set();
