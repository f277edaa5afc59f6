import type { LoggedEvent } from "../../../domain/change.ts";
import { isNodeEvent } from "../../../domain/events.ts";
import { own } from "../../../domain/json.ts";
import type { Kinds } from "../../../domain/kind.ts";
import { type Node, type NodeId, ROOT } from "../../../domain/tree/node.ts";
import type { PrepareContext } from "../../decision.ts";
import { EventIndex } from "./event-index.ts";

/** The nodes that a node answers, read from the properties that its kind lists in `answers`. */
export function answeredBy(kinds: Kinds, { kind, properties }: Pick<Node, "kind" | "properties">): NodeId[] {
  const ids = (kinds.get(kind)?.answers ?? []).map((name) => own(properties, name));
  return [...new Set(ids.filter((id) => typeof id === "string"))];
}

/** An answer is no child of what it answers, so it is found among the creations in the same place. */
export class Answers {
  readonly #index: EventIndex;

  constructor({ history, kinds }: PrepareContext) {
    this.#index = new EventIndex(history, ({ event }) =>
      isNodeEvent(event) && event.type === "NodeCreated" ? answeredBy(kinds, event) : [],
    );
  }

  /** The creations of the answers that a node got in one place, after a position. */
  to(node: NodeId, place: NodeId, after: number): Promise<LoggedEvent[]> {
    return this.#index.find(
      { under: place === ROOT ? undefined : place, types: ["NodeCreated"] },
      node,
      after,
    );
  }
}
