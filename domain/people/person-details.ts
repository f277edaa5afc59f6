import type { AccountId, Person } from "../accounts.ts";
import type { Site } from "../site.ts";
import { foldName } from "../tree/names.ts";
import { type FormerPerson, setFormerMemberDetails } from "./former-members.ts";

/** Tells the site who is behind an account or a former member. That comes from the vault, never from an event. */
export function setPersonDetails(
  site: Site,
  id: AccountId,
  details: Person | FormerPerson | undefined,
): void {
  if (site.formerMembers.get(id)) setFormerMemberDetails(site, id, details);
  else setAccountDetails(site, id, details as Person | undefined);
}

function setAccountDetails(site: Site, account: AccountId, person: Person | undefined): void {
  const known = site.people.get(account);
  if (known) site.logins.delete(foldName(known.login));
  site.people.set(account, person);
  if (person) site.logins.set(foldName(person.login), account);
}
