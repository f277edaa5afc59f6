import type { ChangeStream } from "../../commands/ports/change-stream.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import type { AccessContext } from "../../domain/rights/access.ts";
import { type Clearance, clearanceFor, guardsOf, showWith } from "../../domain/rights/reading-events.ts";
import { presentEvent } from "../../projections/reading/present-events.ts";
import type { EventResource } from "../../projections/resources.ts";

/** What is worked out once for an event, for all subscribers. */
interface Shared {
  /** The head at which `guards` held. */
  readonly head: number;
  readonly guards: string | undefined;
  /** By clearance. Subscribers with the same rights get the very same object. */
  readonly forms: Map<number, EventResource | undefined>;
}

/** Does what `showEvent` does, but shares the work among subscribers who have the same rights. */
export class Presenter {
  readonly #stream: ChangeStream;
  readonly #source: string;
  readonly #shared = new WeakMap<LoggedEvent, Shared>();

  constructor(stream: ChangeStream, source: string) {
    this.#source = source;
    this.#stream = stream;
  }

  /** The function remembers the subscriber's clearances, so it must not be kept across an await. */
  for(subscriber: AccessContext): (logged: LoggedEvent) => EventResource | undefined {
    const clearances = new Map<string | undefined, Clearance | undefined>();
    return (logged) => {
      const { guards, forms } = this.#sharedOf(subscriber, logged);
      if (guards === undefined || !clearances.has(guards)) {
        clearances.set(guards, clearanceFor(subscriber, logged, "observer"));
      }
      const clearance = clearances.get(guards);
      if (!clearance) return undefined;

      const key = clearance.mask * 2 + Number(clearance.withOld);
      if (!forms.has(key)) {
        const shown = showWith(clearance, logged);
        forms.set(key, shown && presentEvent(shown, this.#source));
      }
      return forms.get(key);
    };
  }

  #sharedOf({ site }: AccessContext, logged: LoggedEvent): Shared {
    const head = this.#stream.head.position;
    const known = this.#shared.get(logged);
    if (known?.head === head) return known;
    const shared = { head, guards: guardsOf(site, logged), forms: known?.forms ?? new Map() };
    this.#shared.set(logged, shared);
    return shared;
  }
}
