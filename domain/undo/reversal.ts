import type { AccountId, TokenId } from "../accounts.ts";
import type { LoggedEvent } from "../change.ts";
import { sameJson } from "../json.ts";
import type { Kinds } from "../kind.ts";
import type { Site } from "../site.ts";
import type { ContentRef, Node, NodeId } from "../tree/node.ts";
import { isAlive, nearestRemovedAncestor } from "../tree/walk.ts";
import { CONFLICTS, type Obstacle } from "./conflicts.ts";
import { type DecidedField, decidedSince } from "./decided-field.ts";

/** With neither a step nor an obstacle, there is nothing left to take back. */
export interface Reversal {
  readonly step?: {
    readonly command: { readonly type: string; readonly [field: string]: unknown };
    /** Stands in for the command's own preparation. */
    readonly facts?: unknown;
  };
  readonly obstacles?: readonly Obstacle[];
}

/** All that a reversal may draw on. */
export interface Undoing {
  /** The site with the undo's earlier steps taken. */
  readonly site: Site;
  readonly kinds: Kinds;
  /** Who is undoing. */
  readonly caller: AccountId;
  /** The position of the event. */
  readonly position: number;
  /** The event's fields that are still to be taken back, each with the later decision on it, if one stands. */
  readonly fields: ReadonlyMap<string, LoggedEvent | undefined>;
}

/** Something done since an event, to its node, that keeps the event from being reversed. */
export type LaterWork =
  /** Somebody else has used the node. */
  | { readonly type: "use" }
  /** Somebody else has worked under the node, or something has been moved there. */
  | { readonly type: "work-within" }
  /** A link from outside has been made to the node, or to something under it. */
  | { readonly type: "links" }
  /** The node has been answered. With `onlyBeside`, only answers that lie in its present place count. */
  | { readonly type: "answers"; readonly onlyBeside?: true }
  /** The thread has had a reply. The reversal allows for those that it sees, so only one during the undo counts. */
  | { readonly type: "replies"; readonly thread: NodeId }
  | { readonly type: "grants"; readonly token: TokenId }
  | { readonly type: "erasure"; readonly content: ContentRef["id"] };

export function send(type: string, fields: object): Reversal {
  return { step: { command: { type, ...fields } } };
}

/** The version guards the step against the commands that come before the undo in its own change. */
export function commandOn(node: Node, type: string, fields: object = {}, facts?: unknown): Reversal {
  return { step: { command: { type, node: node.id, expectedVersion: node.version, ...fields }, facts } };
}

/** An edit can be taken back only while its node is outside the trash. */
export function whileAlive<Event extends { readonly node: NodeId }>(
  reverse: (event: Event, node: Node, undoing: Undoing) => Reversal,
): (event: Event, undoing: Undoing) => Reversal {
  return (event, undoing) => {
    const node = undoing.site.nodes.get(event.node) as Node;
    return isAlive(undoing.site, node) ? reverse(event, node, undoing) : nodeGone(undoing.site, node);
  };
}

/** A value is put back only if it is still the one that the event gave it. */
export function restoreIfUnchanged(
  decided: DecidedField,
  now: unknown,
  { from, to }: { readonly from: unknown; readonly to: unknown },
  reversal: Reversal,
): Reversal {
  if (sameJson(now, from)) return {};
  return sameJson(now, to) ? reversal : { obstacles: [decidedSince(decided)] };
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
