import type { LoggedEvent } from "../../../domain/change.ts";
import type { SiteEvent } from "../../../domain/events.ts";
import { sameJson } from "../../../domain/json.ts";
import type { Site } from "../../../domain/site.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { nearestRemovedAncestor } from "../../../domain/tree/walk.ts";
import type { JobStep, PrepareContext } from "../../decision.ts";
import { CONFLICTS, decidedSince, type Obstacle } from "../conflicts.ts";

/** Both empty: there is nothing left to take back. */
export interface Reversal {
  readonly step?: JobStep;
  readonly obstacles?: readonly Obstacle[];
}

export interface Undoing {
  /** The site with the steps so far taken. */
  readonly site: Site;
  readonly rules: Pick<PrepareContext, "inverseOf" | "caller" | "kinds">;
  /** The event's fields that are still to be taken back, each with the later decision on it, if one stands. */
  readonly fields: ReadonlyMap<string, LoggedEvent | undefined>;
}

export function irreversible(detail: string): Reversal {
  return { obstacles: [{ code: "irreversible", detail }] };
}

export function conflict(detail: string, more: Pick<Obstacle, "field" | "blame">): Reversal {
  return { obstacles: [{ code: "conflict", detail, ...more }] };
}

export function nodeGone(site: Site, node: Node): Reversal {
  const removed = nearestRemovedAncestor(site, node);
  return conflict(CONFLICTS[removed?.status === "purged" ? "purged" : "deleted"], { blame: removed?.id });
}

export function placeGone(site: Site, place: Node): Reversal {
  const removed = nearestRemovedAncestor(site, place);
  const detail = CONFLICTS[removed?.status === "purged" ? "placePurged" : "placeDeleted"];
  return conflict(detail, { blame: removed?.id });
}

/** The version guards the step against the commands that come before the undo in its own change. */
export function commandOn(node: Node, type: string, fields: object = {}, facts?: unknown): Reversal {
  return { step: { command: { type, node: node.id, expectedVersion: node.version, ...fields }, facts } };
}

/** A value is put back only if it is still the one that the event gave it. */
export function restoreIfUnchanged(
  field: string,
  now: unknown,
  event: SiteEvent & { readonly from: unknown; readonly to: unknown },
  reversal: Reversal,
): Reversal {
  if (sameJson(now, event.from)) return {};
  return sameJson(now, event.to) ? reversal : { obstacles: [decidedSince(event, field)] };
}
