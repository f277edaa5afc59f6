import type { LoggedEvent } from "../../../domain/change.ts";
import type { PrepareContext } from "../../decision.ts";
import type { Later } from "../../ports/history.ts";
import { type DecidedField, decidedFieldsOf } from "../decided-fields.ts";
import { EventIndex } from "./event-index.ts";

/** Matters of events, each known by the event's position. */
class MatterSet {
  readonly #keys = new Map<number, Set<string>>();

  add(position: number, { key }: DecidedField): void {
    this.#keys.set(position, (this.#keys.get(position) ?? new Set<string>()).add(key));
  }

  has(position: number, { key }: DecidedField): boolean {
    return this.#keys.get(position)?.has(key) ?? false;
  }
}

/**
 * What has been decided since an event, and still stands. A decision does not stand once an undo has
 * taken it back, or this one is going to. Nor does that undo count as a decision of its own.
 */
export class LaterEvents {
  /** What the undo that is being planned has dealt with. */
  readonly settled = new MatterSet();
  readonly #work: PrepareContext;
  readonly #byMatter: EventIndex;

  constructor(work: PrepareContext) {
    this.#work = work;
    this.#byMatter = new EventIndex(work.history, ({ event }) =>
      decidedFieldsOf(work, event).map(({ key }) => key),
    );
  }

  /** Those on one matter, newest first. If the event has been undone, its undo is among them. */
  async on(matter: DecidedField, { position, event }: LoggedEvent): Promise<LoggedEvent[]> {
    // Most of a large undo is creations that nothing has touched, and those need no query.
    const isUntouched =
      event.type === "NodeCreated" && this.#work.site.nodes.get(matter.scope?.node ?? "")?.version === 1;
    if (!matter.scope || isUntouched) return [];
    const stands = this.#sieve(position);
    return (await this.#byMatter.find(matter.scope, matter.key, position)).filter((later) =>
      stands(later, matter),
    );
  }

  /** The newest in a scope that passes the test. */
  async find(
    scope: Later,
    after: number,
    counts: (later: LoggedEvent, matter: DecidedField) => boolean,
  ): Promise<LoggedEvent | undefined> {
    const stands = this.#sieve(after);
    for await (const later of this.#work.history.later(after, scope)) {
      const standing = decidedFieldsOf(this.#work, later.event).filter((matter) => stands(later, matter));
      if (standing.some((matter) => counts(later, matter))) return later;
    }
    return undefined;
  }

  /** It must be shown the events newest first, so that it meets each undo before what that took back. */
  #sieve(after: number): (later: LoggedEvent, matter: DecidedField) => boolean {
    const undone = new MatterSet();
    return ({ position, undoes = 0 }, matter) => {
      if (this.settled.has(position, matter) || undone.has(position, matter)) return false;
      if (undoes > after) undone.add(undoes, matter);
      return undoes <= after;
    };
  }
}
