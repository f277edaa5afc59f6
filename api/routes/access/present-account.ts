import type { Account } from "../../../domain/accounts.ts";
import type { FormerMember } from "../../../domain/people/former-members.ts";
import { isErasedPerson } from "../../../domain/people/whose-words.ts";
import { type AccessContext, isAdministrator } from "../../../domain/rights/access.ts";
import type { Site } from "../../../domain/site.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import type { AccountResource } from "../../resources.ts";

/** A manager gets the active accounts. An administrator gets all, with their groups, and the former members. */
export function accountsFor(asker: AccessContext): AccountResource[] {
  const { site } = asker;
  const accounts = site.accounts.values();
  if (!isAdministrator(asker)) {
    return accounts.filter(({ status }) => status === "active").map((one) => presentAccount(site, one, []));
  }
  const formerMembers = site.formerMembers.values().filter(({ lapsed }) => !lapsed);
  return [
    ...accounts.map((one) => ({
      ...presentAccount(site, one, site.memberships.in(one.id).keys().sort()),
      ...(one.factor && { hasSecondFactor: true }),
    })),
    ...formerMembers.map((one) => presentFormerMember(site, one)),
  ];
}

function presentAccount(site: Site, { id, status }: Account, groups: string[]): AccountResource {
  return { ...personOf(site, id), status, groups };
}

function presentFormerMember(site: Site, { id, messages, joinedTo }: FormerMember): AccountResource {
  const { address = null } = site.formerPeople.get(id) ?? {};
  return {
    ...personOf(site, id),
    status: isErasedPerson(site, id) ? "erased" : "disabled",
    groups: [],
    former: { address, messages, joinedTo: joinedTo ? personOf(site, joinedTo) : null },
  };
}
