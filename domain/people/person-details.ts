import type { AccountId, Person, SignOnIdentity } from "../accounts.ts";
import type { Site } from "../site.ts";
import { foldName } from "../tree/names.ts";
import { type FormerPerson, setFormerMemberDetails } from "./former-members.ts";
import { skeletonsOf } from "./look-alikes.ts";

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
  if (known) file(site, known, account, undefined);
  site.people.set(account, person);
  if (person) file(site, person, account, true);
}

function file(
  site: Site,
  { login, displayName, signOn }: Person,
  account: AccountId,
  present: true | undefined,
): void {
  site.logins.set(foldName(login), present && account);
  for (const skeleton of [...new Set([login, displayName])].flatMap(skeletonsOf))
    site.lookAlikes.set(skeleton, account, present);
  if (signOn) site.signOns.set(signOnKeyOf(signOn), present && account);
}

export function signOnKeyOf({ issuer, subject }: SignOnIdentity): string {
  return JSON.stringify([issuer, subject]);
}
