import { auditTime, interval, merge, Subject, type Subscription } from "rxjs";
import { newId } from "../../commands/content.ts";
import type { EventResource } from "../../projections/resources.ts";
import type { Desk } from "../desk.ts";
import type { Feed } from "../feed/feed.ts";
import { type Posting, postEvent } from "./post-event.ts";
import { type Webhook, WebhookShelf } from "./webhook.ts";

const LOOK_EVERY_MS = 250;
const GATHER_MS = 50;
const FIRST_RETRY_MS = 500;
const LONGEST_RETRY_MS = 5 * 60_000;
/** A lease outlasts the longest attempt by this much. */
const LEASE_MARGIN_MS = 3000;
const DELIVERIES_KEPT = 50;

/** Delivers webhooks, one event at a time and in order. A cursor moves only after a success. */
export class Deliverer {
  readonly shelf: WebhookShelf;
  readonly posting: Posting;
  readonly #desk: Desk;
  readonly #feed: Feed;
  readonly #me = newId();
  readonly #running = new Map<string, Promise<void>>();
  readonly #nudged$ = new Subject<void>();
  readonly #subscription: Subscription;
  readonly #onFault: (fault: unknown) => void;
  #looking: Promise<void> | undefined;

  constructor(desk: Desk, feed: Feed, settings: { allowPrivate: boolean; onFault(fault: unknown): void }) {
    this.shelf = new WebhookShelf(desk.vault.records, desk.replica.site);
    this.posting = {
      allowPrivate: settings.allowPrivate,
      timeoutMs: desk.rules.limits.webhookSeconds * 1000,
    };
    this.#desk = desk;
    this.#feed = feed;
    this.#onFault = settings.onFault;
    const due$ = merge(interval(LOOK_EVERY_MS), desk.replica.position$, this.#nudged$);
    this.#subscription = due$.pipe(auditTime(GATHER_MS)).subscribe(() => {
      // A vault that is down shows in /health. The next look tries again.
      this.#looking ??= this.#look()
        .catch(() => undefined)
        .finally(() => {
          this.#looking = undefined;
        });
    });
  }

  /** A webhook has been made or changed. */
  nudge(): void {
    this.#nudged$.next();
  }

  /** Lets the attempts in flight end, so that their outcome is recorded. */
  async close(): Promise<void> {
    this.#subscription.unsubscribe();
    await this.#looking;
    await Promise.all(this.#running.values());
  }

  async #look(): Promise<void> {
    for (const hook of await this.shelf.all()) {
      if (this.#running.has(hook.id) || !this.#isDue(hook)) continue;
      const running = this.#deliver(hook.id).catch(this.#onFault);
      this.#running.set(
        hook.id,
        running.finally(() => this.#running.delete(hook.id)),
      );
    }
  }

  #isDue({ paused, retryAt = 0, lease, after, account }: Webhook): boolean {
    const { site, head } = this.#desk.replica;
    const isFree = !lease || lease.holder === this.#me || lease.until < Date.now();
    // A disabled owner may follow nothing. Waiting, rather than passing events over, loses none.
    const isWanted = !paused && site.accounts.get(account)?.status === "active" && !this.#subscription.closed;
    return isWanted && isFree && retryAt <= Date.now() && after < head.position;
  }

  #lease(): Webhook["lease"] {
    return { holder: this.#me, until: Date.now() + this.posting.timeoutMs + LEASE_MARGIN_MS };
  }

  async #deliver(id: string): Promise<void> {
    let hook = await this.shelf.update(id, (now) =>
      this.#isDue(now) ? { lease: this.#lease() } : undefined,
    );
    while (hook?.lease?.holder === this.#me) {
      const before = hook;
      const progress = await this.#attempt(before);
      hook = await this.shelf.update(id, (now) => {
        if (now.lease?.holder !== this.#me) return undefined;
        // An administrator's replay in the meantime outranks where this attempt got to.
        const change = now.replays === before.replays ? progress : {};
        return { ...change, lease: this.#isDue({ ...now, ...change }) ? this.#lease() : undefined };
      });
    }
  }

  /** The next item is worked out afresh each time, under the owner's rights of that moment. */
  async #attempt(hook: Webhook): Promise<Partial<Webhook>> {
    const { account, under, types, after, failures } = hook;
    const { delivery, position } = await this.#feed.next({ caller: { account }, under, types }, after);
    const sent = delivery?.position === after + 1 ? hook.sent : [];
    const nameOf = ({ type, subject }: EventResource): string => `${type} ${subject}`;
    const [event, ...rest] = delivery?.items.filter((item) => !sent.includes(nameOf(item))) ?? [];
    if (!delivery || !event) return { after: delivery?.position ?? position, sent: [] };

    const attempt = await postEvent(hook, event, this.posting);
    const deliveries = [attempt, ...hook.deliveries].slice(0, DELIVERIES_KEPT);
    if (!attempt.ok) {
      const pause = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** failures);
      return { deliveries, failures: failures + 1, retryAt: Date.now() + pause };
    }
    const cursor =
      rest.length > 0
        ? { after: delivery.position - 1, sent: [...sent, nameOf(event)] }
        : { after: delivery.position, sent: [] };
    return { deliveries, failures: 0, retryAt: undefined, ...cursor };
  }
}
