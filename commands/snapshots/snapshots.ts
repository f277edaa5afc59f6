import { setImmediate, setTimeout } from "node:timers/promises";
import type { Anchor } from "../../domain/change.ts";
import { setPersonDetails } from "../../domain/people/person-details.ts";
import type { EventLog } from "../ports/event-log.ts";
import type { SnapshotStore } from "../ports/snapshot-store.ts";
import type { Vault } from "../ports/vault.ts";
import type { ReplicaState } from "../writer/replica.ts";
import { type Part, partsOf, siteOf } from "./encoding.ts";

/** Raise it whenever `Site`, or any built-in fold, changes. Older snapshots are then passed over. */
const FORMAT = 5;
/** Replaying fewer events than this takes no time worth saving. */
const WORTH_SAVING = 20_000;
const LOOK_EVERY_MS = 60_000;

interface Heading {
  readonly format: number;
  readonly editors: string;
  readonly head: Anchor;
  readonly at: string;
}

interface Stores {
  readonly log: EventLog;
  readonly vault: Vault;
  readonly snapshots: SnapshotStore;
}

/** Speeds up the start, and nothing else: a snapshot that is missing, damaged or stale is done without. */
export class Snapshots {
  readonly #stores: Stores;
  readonly #editors: string;
  readonly #onFault: (fault: unknown) => void;
  #saved = 0;

  constructor(stores: Stores, editors: string, onFault: (fault: unknown) => void) {
    this.#stores = stores;
    this.#editors = editors;
    this.#onFault = onFault;
  }

  async load(): Promise<ReplicaState | undefined> {
    const state = await this.#read().catch(() => undefined);
    if (!state) return undefined;
    const { site } = state;
    const formerMembers = site.formerMembers.values().filter(({ lapsed }) => !lapsed);
    const accounts = [...site.accounts.values(), ...formerMembers].filter(({ id }) => !site.erasures.get(id));
    const people = await this.#stores.vault.texts(accounts.map(({ details }) => details.id));
    for (const { id, details } of accounts) {
      setPersonDetails(site, id, JSON.parse(people.get(details.id) ?? "null") ?? undefined);
    }
    this.#saved = state.head.position;
    return state;
  }

  async keepSaving(state: ReplicaState, signal: AbortSignal): Promise<void> {
    while (await setTimeout(LOOK_EVERY_MS, true, { signal }).catch(() => false)) await this.saveIfDue(state);
  }

  /** While the site runs, a large one is saved less often, as each save costs more. */
  async saveIfDue({ site, head, at }: ReplicaState, { isLast = false } = {}): Promise<void> {
    const due = isLast ? WORTH_SAVING : Math.max(WORTH_SAVING, (site.counters.get("entry") ?? 0) / 20);
    if (head.position - this.#saved < due) return;
    const heading: Heading = { format: FORMAT, editors: this.#editors, head, at };
    const parts = partsOf(site);
    async function* lines(): AsyncGenerator<string> {
      yield JSON.stringify(heading);
      for (const part of parts) yield await setImmediate(JSON.stringify(part));
    }
    try {
      await this.#stores.snapshots.write(lines());
      this.#saved = head.position;
    } catch (fault) {
      this.#onFault(fault);
    }
  }

  async #read(): Promise<ReplicaState | undefined> {
    const lines = parsed(this.#stores.snapshots.read());
    const heading = (await lines.next()).value as Heading | undefined;
    if (heading && (await this.#fits(heading))) {
      return { site: await siteOf(lines as AsyncIterable<Part>), head: heading.head, at: heading.at };
    }
    await lines.return(undefined);
    return undefined;
  }

  async #fits({ format, editors, head }: Heading): Promise<boolean> {
    if (format !== FORMAT || editors !== this.#editors) return false;
    return (await this.#stores.log.read(head.position - 1, 1))[0]?.hash === head.hash;
  }
}

async function* parsed(lines: AsyncIterable<string>): AsyncGenerator<unknown> {
  for await (const line of lines) yield JSON.parse(line);
}
