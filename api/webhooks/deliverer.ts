import { auditTime, interval, merge, Subject, type Subscription } from "rxjs";
import { newId } from "../../commands/content.ts";
import { isAhead } from "../../domain/clock.ts";
import type { Desk } from "../desk.ts";
import type { Feed } from "../feed/feed.ts";
import { attempt, pauseIfRewound } from "./attempt.ts";
import type { Posting } from "./post-event.ts";
import { type Webhook, WebhookShelf } from "./webhook.ts";

const LOOK_EVERY_MS = 250;
const GATHER_MS = 50;
/** A lease outlasts the longest attempt by this much. */
const LEASE_MARGIN_MS = 3000;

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

  #isDue({ paused, retryAt = 0, lease, after, account, rewound, deliveries }: Webhook): boolean {
    const { site, head } = this.#desk.replica;
    const now = Date.now();
    // A lease or a pause that a wrong clock has dated ahead would last until that date.
    const isStale = lease && (lease.until < now || isAhead(lease.until, this.#leaseEnd()));
    const isFree = !lease || lease.holder === this.#me || isStale === true;
    const hasWaited = retryAt <= now || isAhead(Date.parse(deliveries[0]?.at ?? ""), now);
    // A disabled owner may follow nothing. Waiting, rather than passing events over, loses none.
    const isWanted = !paused && site.accounts.get(account)?.status === "active" && !this.#subscription.closed;
    // A cursor past the head is work too: the log may have been put back.
    const hasWork = after !== head.position || rewound?.isTold === false;
    return isWanted && isFree && hasWaited && hasWork;
  }

  #lease(): Webhook["lease"] {
    return { holder: this.#me, until: this.#leaseEnd() };
  }

  #leaseEnd(): number {
    return Date.now() + this.posting.timeoutMs + LEASE_MARGIN_MS;
  }

  async #deliver(id: string): Promise<void> {
    let hook = await this.shelf.update(id, (now) =>
      this.#isDue(now) ? { lease: this.#lease() } : undefined,
    );
    const sender = { desk: this.#desk, feed: this.#feed, posting: this.posting };
    for (let isFirst = true; hook?.lease?.holder === this.#me; isFirst = false) {
      const before = hook;
      const isInDoubt = isFirst || before.after > this.#desk.replica.head.position;
      const stop = isInDoubt ? await pauseIfRewound(this.#desk, before) : undefined;
      const progress = stop ?? (await attempt(sender, before));
      hook = await this.shelf.update(id, (now) => {
        if (now.lease?.holder !== this.#me) return undefined;
        // An administrator's replay or new address in the meantime outranks the outcome of this attempt.
        const change = now.replays === before.replays && now.url === before.url ? progress : {};
        return { ...change, lease: this.#isDue({ ...now, ...change }) ? this.#lease() : undefined };
      });
    }
  }
}
