import { type DecidedField, fieldOfAccount } from "../../undo/decided-field.ts";
import { send } from "../../undo/reversal.ts";
import type { OnAccount } from "../accounts/change-account.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { ID, TEXT } from "../field-schemas.ts";

export interface MembershipEvent<Type extends string> extends OnAccount<Type> {
  readonly group: string;
}

const fields = { group: TEXT, account: ID };

function decides({ account, group }: MembershipEvent<string>): DecidedField[] {
  return [fieldOfAccount(account, `group ${group}`, ["MemberAdded", "MemberRemoved"])];
}

export const memberAdded: SiteEventDescriptor<MembershipEvent<"MemberAdded">> = {
  type: "MemberAdded",
  about: "site",
  description: "An account joined a group.",
  fields,
  access: ["widens"],
  content: none,
  evolve: (site, { account, group }) => site.memberships.set(account, group, true),

  sentence: (event, { account }) => `Added ${account(event.account)} to the group ${event.group}`,
  diff: none,

  decides,
  reverse: ({ group, account }) => send("RemoveMember", { group, account }),
};

export const memberRemoved: SiteEventDescriptor<MembershipEvent<"MemberRemoved">> = {
  type: "MemberRemoved",
  about: "site",
  description: "An account left a group.",
  fields,
  access: ["narrows", "may-end-administrator"],
  content: none,
  evolve: (site, { account, group }) => site.memberships.delete(account, group),

  sentence: (event, { account }) => `Removed ${account(event.account)} from the group ${event.group}`,
  diff: none,

  decides,
  reverse: ({ group, account }) => send("AddMember", { group, account }),
};
