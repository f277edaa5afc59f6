import { Type } from "typebox";
import { checkMaySignUp, signUpModeOf } from "../../domain/people/joining.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { isAdministrator } from "../../domain/rights/access.ts";
import { decideNewAccount } from "../accounts/create-account.ts";
import { type Decision, defineCommand, made } from "../decision.ts";
import { isUnclaimed } from "../former-members/join-former-member.ts";
import { commandSchema } from "../schema.ts";
import { STALE } from "./stale.ts";

/**
 * It is in no registry, as its sender has no account yet. They send it under the id that the account will
 * get, so that history names them and nobody else.
 */
export const signUp = defineCommand({
  schema: commandSchema("SignUp", "Makes the caller's own account.", {
    login: Type.String(),
    displayName: Type.Optional(Type.String()),
    invitation: Type.Optional(Type.String({ description: "Its id, not its code." })),
  }),

  decide(context, { login, displayName, invitation }, passwordHash: string): Decision {
    const { site, now, caller } = context;
    const creation =
      checkMaySignUp(site, invitation, now) ??
      decideNewAccount(context, { login, displayName }, passwordHash);
    if (isRefusal(creation)) return creation;
    const { account } = caller;
    if (creation.id !== account) return STALE;

    const {
      groups = [],
      formerMember,
      maker,
    } = (invitation !== undefined && site.invitations.get(invitation)) || {};
    // It is the inviter's power that joins them, so they must still have it.
    const claims =
      formerMember && maker && isUnclaimed(site, formerMember) && isAdministrator({ site, caller: maker });
    const needsApproval = invitation === undefined && signUpModeOf(site) === "approval";
    return made(account, [
      ...creation.events,
      { type: "SignedUp", account, invitation, needsApproval },
      ...groups.map((group) => ({ type: "MemberAdded", group, account }) as const),
      ...(claims
        ? [{ type: "FormerMemberJoined", account: formerMember, from: null, to: account } as const]
        : []),
    ]);
  },
});
