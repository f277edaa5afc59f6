import type { LoggedEvent } from "../../../domain/change.ts";
import type { Site } from "../../../domain/site.ts";
import type { NodeId } from "../../../domain/tree/node.ts";
import type { Obstacle } from "../../../domain/undo/conflicts.ts";
import type { PrepareContext } from "../../decision.ts";
import type { Vault } from "../../ports/vault.ts";
import type { Answers } from "./answers.ts";
import type { LaterEvents } from "./later-events.ts";

/** What one undo looks through history with. */
export interface Search {
  readonly context: PrepareContext;
  readonly vault: Vault;
  /** The site with the steps so far taken. */
  readonly site: Site;
  /** The nodes that those steps have moved. */
  readonly movedBack: Set<NodeId>;
  /** The positions of the events that are to be undone. */
  readonly selected: ReadonlySet<number>;
  readonly later: LaterEvents;
  readonly answers: Answers;
}

export function because(detail: string, cause: LoggedEvent | undefined): Obstacle | undefined {
  return cause && { code: "conflict", detail, cause };
}
