import type { AccountId } from "../accounts.ts";
import type { Site } from "../site.ts";
import { foldName } from "../tree/names.ts";
import type { ContentRef } from "../tree/node.ts";

/**
 * The author of imported messages or pages. They are numbered along with the accounts, but kept apart from
 * them, so that no password, key, group or grant can ever name one.
 */
export interface FormerMember {
  readonly id: AccountId;
  /** The `FormerPerson`, in the vault. */
  readonly details: ContentRef;
  /** How many of their messages and pages have not been purged. */
  readonly messages: number;
  /** The account that has taken over their words. */
  readonly joinedTo?: AccountId;
  /** The last of their messages was purged, and their name and address went with it. */
  readonly lapsed?: true;
}

export interface FormerPerson {
  readonly displayName: string;
  readonly address?: string;
}

/** Two imported authors are one person if this is equal: their address, or without one their name. */
export function identityOf({ displayName, address }: FormerPerson): string {
  return address ? `address ${foldName(address)}` : `name ${foldName(displayName)}`;
}

export function setFormerMemberDetails(site: Site, id: AccountId, person: FormerPerson | undefined): void {
  const known = site.formerPeople.get(id);
  if (known) site.identities.delete(identityOf(known));
  site.formerPeople.set(id, person);
  if (person) site.identities.set(identityOf(person), id);
}

export function formerMembersJoinedTo(site: Site, account: AccountId): FormerMember[] {
  return site.formerMembers.values().filter(({ joinedTo }) => joinedTo === account);
}

/** Does nothing for an account, which outlives its messages. */
export function countMessages(site: Site, writer: AccountId, difference: number): void {
  const former = site.formerMembers.get(writer);
  if (!former) return;
  const messages = former.messages + difference;
  site.formerMembers.set(writer, { ...former, messages, ...(messages === 0 && { lapsed: true }) });
  if (messages === 0) setFormerMemberDetails(site, writer, undefined);
}
