import type { AccountId } from "../accounts.ts";
import { actorOf, type LoggedEvent } from "../change.ts";
import type { Contributions } from "../events/accounts/account-erased.ts";
import { isEditorEvent, isPost } from "../events.ts";
import type { Site } from "../site.ts";
import { belongsToWriter } from "../tree/capabilities.ts";
import type { Node } from "../tree/node.ts";

// Whose a piece of content is follows from the log alone. Erasure, search and `verify` all ask here,
// so content that was stored by any release has the same owner for each of them.

export interface Ownership {
  /** Nobody, for a message that a release of format 1 imported and that has not been attributed yet. */
  readonly owner: AccountId | undefined;
  /** It is work for the site, such as a page or a file, rather than the person's own words. */
  readonly isContribution: boolean;
}

type Message = Pick<Node, "createdBy" | "writtenBy" | "content">;

/** The account or former member that wrote a message. It is never whoever imported it. */
export function writerOf({ createdBy, writtenBy, content }: Message): AccountId | undefined {
  return writtenBy ?? (content?.author ? undefined : createdBy);
}

/** The account that may treat a message as its own, which a former member's is once they are joined to one. */
export function accountThatWrote(site: Site, message: Node): AccountId | undefined {
  const writer = writerOf(site.nodes.get(message.id) ?? message);
  return (writer && site.formerMembers.get(writer)?.joinedTo) ?? writer;
}

/**
 * The first event that brings a piece of content decides whose it is, so a copy, a revert or an undo
 * changes nothing. `node` is that event's node, and `storedFor` the author that the vault has for it.
 */
export function ownershipOf(
  firstUse: LoggedEvent,
  node: (Message & Pick<Node, "naming">) | undefined,
  storedFor: AccountId = firstUse.actor,
): Ownership {
  const { event, actor } = firstUse;
  if (!node) return { owner: storedFor, isContribution: false };
  if (belongsToWriter(node) && !isEditorEvent(event)) {
    return { owner: writerOf(node), isContribution: false };
  }
  const own = actorsOwn(firstUse);
  return storedFor === actor ? own : { ...own, owner: storedFor };
}

/** For content that an event first brings to anything but a message. An importer acts for a page's author. */
export function actorsOwn(firstUse: LoggedEvent): Ownership {
  const { event } = firstUse;
  const author = !isEditorEvent(event) && event.type === "NodeCreated" ? event.writtenBy : undefined;
  return { owner: author ?? actorOf(firstUse), isContribution: !isPost(event) };
}

/** Whether content goes, given what its owner's erasure chose. `undefined`: they have not been erased. */
export function goesWithErasure({ isContribution }: Ownership, chosen: Contributions | undefined): boolean {
  return chosen === "erase" || (chosen === "keep" && !isContribution);
}

export function isErasedPerson(site: Site, person: AccountId | undefined): boolean {
  return person !== undefined && site.erasures.get(person) !== undefined;
}
