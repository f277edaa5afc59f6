import type { LoggedEvent } from "../../domain/change.ts";
import { isEditorEvent, isNodeEvent, type SiteEvent } from "../../domain/events.ts";
import type { Kind } from "../../domain/kind.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import { contentWords, propertyTitle } from "../../domain/wording.ts";

/** What stands in the way of reversing an event. */
export interface Obstacle {
  readonly code: string;
  readonly detail: string;
  readonly field?: string;
  /** The node whose latest change is the one in the way, if not the event's own. */
  readonly blame?: NodeId;
  /** The very event in the way, where that is known. */
  readonly cause?: LoggedEvent;
}

/** Each follows the sentence of the event that cannot be reversed. */
export const CONFLICTS = {
  renamed: "It has been renamed since.",
  moved: "It has been moved since.",
  properties: "Its properties have been changed since.",
  content: "Its content has been changed since.",
  protection: "Its token or private mark has been changed since.",
  deleted: "It has been deleted since.",
  purged: "It has been purged since.",
  placeDeleted: "Its old place has been deleted since.",
  placePurged: "Its old place has been purged since.",
  deletedAgain: "It has been restored and deleted again since.",
  restored: "It has been deleted and restored since.",
  filled: "Something has been put in it since.",
  linked: "It has been linked to since.",
  answered: "It has been answered since.",
  used: "Other people have used it since.",
  workedIn: "Somebody else has worked in it since.",
  granted: "Rights have been granted on its token since.",
  level: "That level has been changed since.",
  repeated: "Somebody else has decided the same since.",
  replaced: "A later decision has taken its place.",
  erased: "Its old content has been erased.",
  noInverse: "An event of this type cannot be undone.",
  unreachable: "It is in the trash now, or out of your reach.",
  outside: "Part of it lies outside the areas where you are a sysop.",
} as const;

/** A field that an event set has been decided again. `kind` is that of the event's node. */
export function decidedSince(event: SiteEvent, field: string, kind?: Kind): Obstacle {
  return { code: "conflict", field: field || undefined, detail: detailOf(event, field, kind) };
}

function detailOf(event: SiteEvent, field: string, kind: Kind | undefined): string {
  if (isEditorEvent(event)) return CONFLICTS.replaced;
  if (!isNodeEvent(event)) return "principal" in event ? CONFLICTS.level : CONFLICTS.repeated;
  switch (event.type) {
    case "NodeCreated":
    case "NodeRestored":
      return CONFLICTS.restored;
    case "NodeDeleted":
    case "NodeUnlinked":
      return CONFLICTS.deletedAgain;
    case "NodeRenamed":
      return CONFLICTS.renamed;
    case "PropertiesSet":
      return `Its property "${propertyTitle(kind, field.slice("properties.".length))}" has been changed since.`;
    case "ContentSet":
      return `Its ${contentWords(field)} has been changed since.`;
    case "NodeMoved":
      return CONFLICTS.moved;
    case "TokenSet":
      return CONFLICTS.protection;
    case "NodePurged":
    case "NodeLocked":
    case "NodeUnlocked":
      return CONFLICTS.replaced;
  }
}
