import { type IntegrationRecord, isInForce, WEBHOOKS } from "../../commands/ports/integration-records.ts";
import { everyRecord, type Records } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { Anchor } from "../../domain/change.ts";
import type { Site } from "../../domain/site.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import type { DeliveryResource } from "../resources.ts";

/** One record holds a webhook's settings, cursor and lease, so that one compare-and-set guards them all. */
export interface Webhook extends IntegrationRecord {
  readonly url: string;
  /** Its owner: it is sent what this account may follow. */
  readonly account: AccountId;
  readonly under?: NodeId;
  readonly types?: readonly string[];
  readonly secret: string;
  readonly paused: boolean;
  /** Set if no administrator paused it: its receiver answered 410, or the log is not the one that it followed. */
  readonly pausedBecause?: "gone" | "log-rewound";
  /** Everything up to this position has been delivered. `sent` has the type and subject of each item delivered from the next. */
  readonly after: number;
  readonly sent: readonly string[];
  /** The position and hash that the cursor last moved to. If the log no longer has them, an older log was put back. */
  readonly seen?: Anchor;
  /** The last time that the log went back, and whether the receiver has been told. */
  readonly rewound?: { readonly position: number; readonly at: string; readonly isTold: boolean };
  readonly replays: number;
  /** Failures in a row, and the time before which there is no next attempt. */
  readonly failures: number;
  readonly retryAt?: number;
  /** The process that delivers it. Another takes over once this has run out. */
  readonly lease?: { readonly holder: string; readonly until: number };
  /** The latest attempts, newest first. */
  readonly deliveries: readonly DeliveryResource[];
}

/** The webhooks that are in force. The log, not the record, says which those are. */
export class WebhookShelf {
  readonly #records: Records;
  readonly #site: Site;

  constructor(records: Records, site: Site) {
    this.#site = site;
    this.#records = records;
  }

  async all(): Promise<Webhook[]> {
    const hooks = (await everyRecord<Webhook>(this.#records, WEBHOOKS)).map(({ value }) => value);
    return hooks.filter((hook) => isInForce(this.#site, hook));
  }

  async get(id: string): Promise<Webhook | undefined> {
    const hook = await this.#records.get<Webhook>(WEBHOOKS, id);
    return hook && isInForce(this.#site, hook) ? hook : undefined;
  }

  /** Gives the new state; nothing if the webhook is gone, or `change` declines by giving nothing. */
  async update(
    id: string,
    change: (hook: Webhook) => Partial<Webhook> | undefined,
  ): Promise<Webhook | undefined> {
    for (;;) {
      const old = await this.get(id);
      const changed = old && change(old);
      if (!old || !changed) return undefined;
      const value = { ...old, ...changed };
      if (await this.#records.swap({ shelf: WEBHOOKS, key: id, value, owner: old.account }, old))
        return value;
    }
  }
}
