import { EVERYONE, MEMBERS } from "../../domain/accounts.ts";
import { isRefusal, refuse } from "../../domain/refusal.ts";
import { accept, type Context, type Decision, defineCommand } from "../decision.ts";
import { findGroup } from "../find.ts";
import { AccountName, commandSchema, GroupName } from "../schema.ts";
import { findToAdminister } from "./administer.ts";

const fields = { group: GroupName, account: AccountName };

export const addMember = defineCommand({
  schema: commandSchema("AddMember", "Puts an account in a group.", fields),
  decide: (context, command) => setMembership(context, command, true),
});

export const removeMember = defineCommand({
  schema: commandSchema("RemoveMember", "Takes an account out of a group.", fields),
  decide: (context, command) => setMembership(context, command, false),
});

function setMembership(
  context: Context,
  command: { readonly group: string; readonly account: string | number },
  isMember: boolean,
): Decision {
  const account = findToAdminister(context, command.account, "Changing a group");
  if (isRefusal(account)) return account;
  const group = findGroup(context, command.group);
  if (isRefusal(group)) return group;
  if (group === EVERYONE || group === MEMBERS) {
    return refuse("built-in-group", `Every account is in "${group}"; that cannot be changed.`);
  }
  if (Boolean(context.site.memberships.in(account.id).get(group)) === isMember) return accept();
  const membership = { group, account: account.id };
  return accept(isMember ? { type: "MemberAdded", ...membership } : { type: "MemberRemoved", ...membership });
}
