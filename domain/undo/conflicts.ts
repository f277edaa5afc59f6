import type { LoggedEvent } from "../change.ts";
import type { NodeId } from "../tree/node.ts";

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
  rethreaded: "Its thread has been split or merged since.",
  threadLeft: "Its old thread has been moved, merged or deleted since.",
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
  notForCaller: "Its service offers you no way to undo it.",
  unreachable: "It is in the trash now, or out of your reach.",
  outside: "Part of it lies outside the areas where you are a sysop.",
} as const;
