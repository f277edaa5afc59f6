import type { LoggedEvent } from "../../../domain/change.ts";
import { CORE_EVENT_TYPES } from "../../../domain/events.ts";
import type { DecidedField } from "../../../domain/undo/decided-field.ts";
import type { PrepareContext } from "../../decision.ts";
import type { Later } from "../../ports/history.ts";
import { decidedFieldsOf } from "../decided-fields.ts";
import { EventIndex } from "./event-index.ts";

/** Decided fields, each known by the event's position. */
class DecidedFieldSet {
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
  readonly settled = new DecidedFieldSet();
  readonly #context: PrepareContext;
  readonly #byField: EventIndex;

  constructor(context: PrepareContext) {
    this.#context = context;
    this.#byField = new EventIndex(context.history, ({ event }) =>
      decidedFieldsOf(context, event).map(({ key }) => key),
    );
  }

  /** Those on one field, newest first. If the event has been undone, its undo is among them. */
  async on(decided: DecidedField, { position, event }: LoggedEvent): Promise<LoggedEvent[]> {
    // Most of a large undo is creations that nothing has touched, and those need no query.
    const isUntouched =
      event.type === "NodeCreated" && this.#context.site.nodes.get(decided.scope?.node ?? "")?.version === 1;
    if (!decided.scope || isUntouched) return [];
    const stands = this.#sieve(position);
    const scope = { types: CORE_EVENT_TYPES, ...decided.scope };
    return (await this.#byField.find(scope, decided.key, position)).filter((later) => stands(later, decided));
  }

  /** The newest in a scope that passes the test. */
  async find(
    scope: Later,
    after: number,
    counts: (later: LoggedEvent, decided: DecidedField) => boolean,
  ): Promise<LoggedEvent | undefined> {
    const stands = this.#sieve(after);
    for await (const later of this.#context.history.later(after, scope)) {
      const standing = decidedFieldsOf(this.#context, later.event).filter((decided) =>
        stands(later, decided),
      );
      if (standing.some((decided) => counts(later, decided))) return later;
    }
    return undefined;
  }

  /**
   * Gives a test of whether a decision still stands. Show it the events newest first, so that it meets each undo
   * before what that took back.
   */
  #sieve(after: number): (later: LoggedEvent, decided: DecidedField) => boolean {
    const undone = new DecidedFieldSet();
    return ({ position, undoes = 0 }, decided) => {
      if (this.settled.has(position, decided) || undone.has(position, decided)) return false;
      if (undoes > after) undone.add(undoes, decided);
      return undoes <= after;
    };
  }
}
