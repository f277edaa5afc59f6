import { accountThatWrote } from "../people/whose-words.ts";
import { forbidden, type Refusal } from "../refusal.ts";
import { belongsToWriter } from "../tree/capabilities.ts";
import type { Node } from "../tree/node.ts";
import { markedWithin, parentOf } from "../tree/walk.ts";
import { type AccessContext, holds, isAdministrator } from "./access.ts";
import { guardianOf } from "./guards.ts";
import type { Level } from "./levels.ts";

// Who may do what to a node. Deciders ask here, and so do the menus, so the two always agree.
// Each check gives the refusal, or nothing if the caller may go ahead.

/** `doing` opens the sentence: "Creating something here". */
export function need(asker: AccessContext, level: Level, node: Node, doing: string): Refusal | undefined {
  if (holds(asker, level, node)) return undefined;
  return forbidden(`${doing} needs the level ${level}. Ask a manager of this area for it.`);
}

export function needAdministrator(asker: AccessContext, doing: string): Refusal | undefined {
  return isAdministrator(asker) ? undefined : forbidden(`${doing} needs an administrator.`);
}

/** A member's own message is theirs to edit and delete, for as long as they may take part. */
function isOwnPost(asker: AccessContext, node: Node): boolean {
  const wroteIt = belongsToWriter(node) && accountThatWrote(asker.site, node) === asker.caller.account;
  return wroteIt && holds(asker, "user", node);
}

export function needToEdit(asker: AccessContext, node: Node): Refusal | undefined {
  return isOwnPost(asker, node) ? undefined : need(asker, "sysop", node, "Editing this");
}

export function needToRename(asker: AccessContext, node: Node): Refusal | undefined {
  const parent = parentOf(asker.site, node);
  if (!parent) return forbidden("The root has no name to change.");
  if (isOwnPost(asker, node) || holds(asker, "manager", node)) return undefined;
  if (holds(asker, "sysop", node) && holds(asker, "sysop", parent)) return undefined;
  return forbidden("Renaming needs the level sysop on the node and its parent, or manager on it.");
}

/** For deleting, restoring and moving, which all take a subtree from where it is. */
export function needToTake(asker: AccessContext, node: Node, doing: string): Refusal | undefined {
  const parent = guardianOf(asker.site, node);
  if (!parent) return forbidden(`${doing} the root is not possible.`);
  if (!holds(asker, "sysop", parent) || !holds(asker, "sysop", node)) {
    return forbidden(`${doing} needs the level sysop on both the node and its parent.`);
  }
  // A manager's level passes every private mark.
  if (holds(asker, "manager", node)) return undefined;
  const areas = markedWithin(asker.site, "private", node);
  if (areas.every((area) => holds(asker, "sysop", area))) return undefined;
  return forbidden(`${doing} this needs the level sysop on every private area under it.`);
}

export function needToDelete(asker: AccessContext, node: Node): Refusal | undefined {
  return isOwnPost(asker, node) ? undefined : needToTake(asker, node, "Deleting");
}

/** What is in the trash shows to the sysops of the place where it stood. */
export function maySeeInTrash(asker: AccessContext, node: Node): boolean {
  return node.status === "deleted" && holds(asker, "sysop", node);
}
