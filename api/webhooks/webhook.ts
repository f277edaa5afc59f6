import { everyRecord, type Records } from "../../commands/ports/vault.ts";
import type { AccountId } from "../../domain/accounts.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import type { DeliveryResource } from "../resources.ts";

const SHELF = "webhooks";

/** One record holds a webhook's settings, cursor and lease, so that one compare-and-set guards them all. */
export interface Webhook {
  readonly id: string;
  readonly url: string;
  /** Its owner: it is sent what this account may follow. */
  readonly account: AccountId;
  readonly under?: NodeId;
  readonly types?: readonly string[];
  readonly secret: string;
  readonly createdAt: string;
  readonly paused: boolean;
  /** All up to this position has been delivered, and so have the items `sent` of the next, by type and subject. */
  readonly after: number;
  readonly sent: readonly string[];
  readonly replays: number;
  /** Failures in a row, and the time before which there is no next attempt. */
  readonly failures: number;
  readonly retryAt?: number;
  /** The process that delivers it. Another takes over once this has run out. */
  readonly lease?: { readonly holder: string; readonly until: number };
  /** The latest attempts, newest first. */
  readonly deliveries: readonly DeliveryResource[];
}

export class WebhookShelf {
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  async all(): Promise<Webhook[]> {
    return (await everyRecord<Webhook>(this.#records, SHELF)).map(({ value }) => value);
  }

  get(id: string): Promise<Webhook | undefined> {
    return this.#records.get(SHELF, id);
  }

  add(hook: Webhook): Promise<void> {
    return this.#records.put({ shelf: SHELF, key: hook.id, value: hook, owner: hook.account });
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
      if (await this.#records.swap({ shelf: SHELF, key: id, value, owner: old.account }, old)) return value;
    }
  }

  remove(id: string): Promise<void> {
    return this.#records.remove(SHELF, [id]);
  }
}
