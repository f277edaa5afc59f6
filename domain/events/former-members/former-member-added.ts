import type { AccountId } from "../../accounts.ts";
import type { ContentRef } from "../../tree/node.ts";
import type { OnAccount } from "../accounts/change-account.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { CONTENT, ID } from "../field-schemas.ts";
import type { Telling } from "../telling.ts";

/** `account` is the former member's id. */
export interface FormerMemberAdded extends OnAccount<"FormerMemberAdded"> {
  readonly details: ContentRef;
}

export const formerMemberAdded: SiteEventDescriptor<FormerMemberAdded> = {
  type: "FormerMemberAdded",
  about: "site",
  description: "An import met a new author.",
  fields: { account: ID, details: CONTENT },
  access: [],
  content: ({ details }) => [details],
  evolve(site, { account: id, details }) {
    site.formerMembers.set(id, { id, details, messages: 0 });
    site.counters.set("account", Number(id));
  },

  sentence: ({ account }, telling) => `Added ${theFormerMember(account, telling)}`,
  // A former member is only added for the sake of a message.
  isIncidental: () => true,
  diff: none,

  // Who wrote a message is a fact, and not a decision.
  decides: none,
  reverse: () => ({}),
};

export function theFormerMember(id: AccountId, { site }: Telling): string {
  const person = site.formerPeople.get(id);
  return person ? `the former member ${person.displayName}` : `former member ${id}`;
}
