import type { AccountId } from "../../accounts.ts";
import { type DecidedField, fieldOfAccount } from "../../undo/decided-field.ts";
import { restoreIfUnchanged, send } from "../../undo/reversal.ts";
import type { OnAccount } from "../accounts/change-account.ts";
import { none, type SiteEventDescriptor } from "../descriptor.ts";
import { ID, nullable } from "../field-schemas.ts";
import type { Changed } from "../nodes/edit.ts";
import { theFormerMember } from "./former-member-added.ts";

/** `account` is the former member's id. `from` and `to` are accounts. */
export interface FormerMemberJoined extends OnAccount<"FormerMemberJoined">, Changed<AccountId | null> {}

export const formerMemberJoined: SiteEventDescriptor<FormerMemberJoined> = {
  type: "FormerMemberJoined",
  about: "site",
  description: "A former member was joined to an account, or parted from one.",
  fields: { account: ID, from: nullable(ID), to: nullable(ID) },
  access: [],
  content: none,
  evolve(site, { account: id, to }) {
    const former = site.formerMembers.get(id);
    if (former) site.formerMembers.set(id, { ...former, joinedTo: to ?? undefined });
  },

  sentence({ account: id, from, to }, telling) {
    const who = theFormerMember(id, telling);
    return to
      ? `Joined ${who} to the account of ${telling.account(to)}`
      : `Parted ${who} from the account of ${telling.account(String(from))}`;
  },
  diff: none,

  decides: (event) => [accountOf(event)],
  reverse(event, { site }) {
    const back = send("JoinFormerMember", { formerMember: event.account, account: event.from });
    return restoreIfUnchanged(accountOf(event), site.formerMembers.get(event.account)?.joinedTo, event, back);
  },
};

function accountOf({ account, type }: FormerMemberJoined): DecidedField {
  return fieldOfAccount(account, "account", [type]);
}
