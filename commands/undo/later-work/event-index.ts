import type { LoggedEvent } from "../../../domain/change.ts";
import type { History, Later } from "../../ports/history.ts";

interface Read {
  /** All the events of the scope after this position are filed. */
  after?: number;
  readonly byKey: Map<string, LoggedEvent[]>;
}

/** Files history's events under keys, and reads each only once, however many events of an undo ask about it. */
export class EventIndex {
  readonly #history: History;
  readonly #keysOf: (logged: LoggedEvent) => readonly string[];
  readonly #scopes = new Map<string, Read>();

  constructor(history: History, keysOf: (logged: LoggedEvent) => readonly string[]) {
    this.#history = history;
    this.#keysOf = keysOf;
  }

  /** The scope's events after a position that have the key, newest first. */
  async find(scope: Later, key: string, after: number): Promise<LoggedEvent[]> {
    const name = `${scope.node} ${scope.under} ${scope.types?.[0]}`;
    const read: Read = this.#scopes.get(name) ?? { byKey: new Map() };
    this.#scopes.set(name, read);
    if (read.after === undefined || after < read.after) {
      for await (const logged of this.#history.later(after, { ...scope, until: read.after })) {
        for (const its of this.#keysOf(logged)) {
          if (!read.byKey.get(its)?.push(logged)) read.byKey.set(its, [logged]);
        }
      }
      read.after = after;
    }
    return (read.byKey.get(key) ?? []).filter(({ position }) => position > after);
  }
}
