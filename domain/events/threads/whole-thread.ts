import { fromRuns, type IdRuns, toRuns } from "../../threads/id-runs.ts";
import type { NodeId } from "../../tree/node.ts";
import type { Concerned } from "../descriptor.ts";
import { HIDDEN, ID, optional } from "../field-schemas.ts";

// However long a thread is, one event moves, deletes, restores, splits or merges it.

/** An event that does to more messages what it does to its `node`. */
export interface WithOthers {
  readonly node: NodeId;
  /** Readers are not shown these, since some may be in the trash. The feed tells of them in notices. */
  readonly others?: IdRuns;
}

/** On a move, a deletion or a restore. */
export interface OfThread extends WithOthers {
  readonly thread?: NodeId;
}

export const THREAD_FIELDS = {
  thread: optional({ ...ID, description: "The rest of this thread went along with the message." }),
  others: HIDDEN,
} as const;

export function withOthers(node: NodeId, messages: readonly NodeId[]): WithOthers {
  const others = messages.filter((id) => id !== node);
  return others.length > 0 ? { node, others: toRuns(others) } : { node };
}

/** Every node that an event makes or changes, its own first. */
export function nodesChangedBy({ node, others }: WithOthers): NodeId[] {
  return others ? [node, ...fromRuns(others)] : [node];
}

export function othersConcerned(event: WithOthers): Concerned[] {
  return fromRuns(event.others ?? {}).map((node) => ({ node }));
}
