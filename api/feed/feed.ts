import { setImmediate } from "node:timers/promises";
import type { HashedBatch } from "../../commands/ports/change-stream.ts";
import { happenedUnder } from "../../domain/access-snapshot.ts";
import type { Anchor, LoggedEvent } from "../../domain/change.ts";
import { nodeOf } from "../../domain/events.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { presentEvent } from "../../projections/reading/present-events.ts";
import type { EventResource } from "../../projections/resources.ts";
import type { Desk } from "../desk.ts";
import type { EventPage } from "../resources.ts";
import { type Notice, noticesOf } from "./notices.ts";
import { PastAccess } from "./past-access.ts";
import { Presenter } from "./presenter.ts";
import type { Subscription } from "./subscription.ts";
import { mayChangeVisibility, type Watcher } from "./visibility-changes.ts";

/** What one position of the log means for one subscriber: its event, and then its notices. */
export interface Delivery {
  readonly position: number;
  /** The log's hash there. */
  readonly hash: string;
  readonly items: readonly EventResource[];
}

/** The log as each caller may follow it. Pages, live streams and webhooks all read from here. */
export class Feed {
  /** How many live streams are open. */
  subscribers = 0;
  readonly #desk: Desk;
  readonly #past: PastAccess;
  readonly #presenter: Presenter;

  constructor(desk: Desk) {
    this.#desk = desk;
    this.#past = new PastAccess(desk);
    this.#presenter = new Presenter(desk.replica, desk.eventSource);
  }

  /** Rights are those of this moment, so a revocation holds from the very next batch. */
  async deliveries(
    subscription: Subscription,
    { events, hashes }: HashedBatch,
    most = Number.POSITIVE_INFINITY,
  ): Promise<Delivery[]> {
    if (events.some(({ event }) => mayChangeVisibility(event))) await this.#past.catchUp();
    const { caller, under, types } = subscription;
    const watcher = { site: this.#desk.replica.site, caller, under, past: this.#past };
    const present = this.#presenter.for(watcher);
    const deliveries: Delivery[] = [];
    /** The nodes that the present change has made. Nobody has seen them in an earlier state, so most notices are needless. */
    const born = new Set<NodeId | undefined>();

    for (const [index, logged] of events.entries()) {
      if (logged.index === 0 && born.size > 0) born.clear();
      if (logged.event.type === "NodeCreated") born.add(nodeOf(logged.event));
      const shown = isUnder(logged, under) ? present(logged) : undefined;
      const all = shown ? [shown] : [];
      if (mayChangeVisibility(logged.event)) {
        all.push(...this.#notices(watcher, subscription, logged, shown !== undefined, born));
      }
      const items = types ? all.filter(({ type }) => types.includes(type)) : all;
      const hash = hashes[index] ?? "";
      if (items.length > 0 && deliveries.push({ position: logged.position, hash, items }) === most) break;
    }
    return deliveries;
  }

  /** It reads on until it has something or meets the head, so an empty page means "up to date". */
  async page(subscription: Subscription, after: number, limit: number): Promise<EventPage> {
    const { replica } = this.#desk;
    const head = replica.head.position;
    const items: EventResource[] = [];
    let position = after;
    while (position < head) {
      const batch = await replica.batchAfter(position, Math.max(limit, 500));
      for (const delivery of await this.deliveries(subscription, batch)) {
        if (items.length > 0 && items.length + delivery.items.length > limit) {
          return { items, position: delivery.position - 1 };
        }
        items.push(...delivery.items);
      }
      position = batch.end.position;
      if (items.length >= limit) break;
      await setImmediate();
    }
    return { items, position };
  }

  /** The first delivery after a position; or else none, and the place up to which there is none. */
  async next(subscription: Subscription, after: number): Promise<{ delivery?: Delivery; end: Anchor }> {
    const batch = await this.#desk.replica.batchAfter(after, 500);
    const [delivery] = await this.deliveries(subscription, batch, 1);
    return { delivery, end: batch.end };
  }

  #notices(
    watcher: Watcher,
    { emptyUntil = 0 }: Subscription,
    logged: LoggedEvent,
    isShown: boolean,
    born: ReadonlySet<NodeId | undefined>,
  ): EventResource[] {
    const isNews = ({ type, node }: Notice): boolean =>
      type === "NodeLeft" ? !born.has(node) && logged.position > emptyUntil : !born.has(node) || !isShown;
    return noticesOf(watcher, logged, isShown)
      .filter(isNews)
      .map(({ type, node }, index) => ({
        ...presentEvent({ logged, data: { node }, reason: null }, this.#desk.eventSource),
        id: `${logged.position}.${index + 1}`,
        type,
        subject: node,
        job: undefined,
        // Who did it belongs to the event, which the subscriber may have no right to.
        actor: isShown ? logged.actor : "0",
      }));
  }
}

function isUnder(logged: LoggedEvent, under: NodeId | undefined): boolean {
  if (under === undefined) return true;
  return nodeOf(logged.event) === under || happenedUnder(logged, under);
}
