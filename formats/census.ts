import type { Command } from "../commands/decision.ts";
import type { Reading } from "../projections/reading/reading.ts";
import { isOpenToGuests, isPrivateSet } from "./tree/private-areas.ts";

/** What an import makes, by kind of node. */
export type Outcome = {
  made: Record<string, number>;
  /** Those among them that a guest can read. */
  public: Record<string, number>;
};

/** A node that an import makes, or one that it makes something in. */
interface Place {
  readonly parent?: Place;
  isClosed: boolean;
  readonly kind?: string;
  /** Messages are only counted, there being so many. */
  messages: number;
}

/** Watches an import's commands go by, so that every format can say beforehand what it would put before guests. */
export class Census {
  readonly #reading: Reading;
  readonly #places = new Map<string, Place>();

  constructor(reading: Reading) {
    this.#reading = reading;
  }

  /** For a node on the way to the destination, which is not counted. */
  place(command: Command): void {
    this.#add(command, undefined);
  }

  count(command: Command): void {
    const { type, kind, board, node } = command as Command & Record<string, unknown>;
    if (type === "CreateNode") this.#add(command, String(kind));
    else if (type === "ImportPage") this.#add(command, "page");
    else if (type === "ImportMessage") this.#named(String(board)).messages += 1;
    else if (type === "SetToken" && Reflect.get(command, "private"))
      this.#named(String(node)).isClosed = true;
  }

  outcome(): Outcome {
    const outcome: Outcome = { made: {}, public: {} };
    for (const place of this.#places.values()) {
      let isPublic = true;
      for (let step: Place | undefined = place; step; step = step.parent) isPublic &&= !step.isClosed;
      for (const [kind, count] of [
        [place.kind, 1],
        ["message", place.messages],
      ] as const) {
        if (kind === undefined || count === 0) continue;
        outcome.made[kind] = (outcome.made[kind] ?? 0) + count;
        outcome.public[kind] = (outcome.public[kind] ?? 0) + (isPublic ? count : 0);
      }
    }
    return outcome;
  }

  #add(command: Command, counted: string | undefined): void {
    const { ref, parent, kind, dataSet } = command as Command & Record<string, unknown>;
    const definition = this.#reading.kinds.get(String(kind));
    const isClosed = definition !== undefined && isPrivateSet(definition, dataSet as number | undefined);
    const place = { parent: this.#named(String(parent)), isClosed, kind: counted, messages: 0 };
    this.#places.set(`$${ref ?? this.#places.size}`, place);
  }

  #named(name: string): Place {
    let place = this.#places.get(name);
    if (!place) {
      const node = this.#reading.site.nodes.get(name);
      place = { isClosed: !node || !isOpenToGuests(this.#reading, node), messages: 0 };
      this.#places.set(name, place);
    }
    return place;
  }
}
