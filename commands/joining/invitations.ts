import { Type } from "typebox";
import { EVERYONE, MEMBERS } from "../../domain/accounts.ts";
import { checkMayInvite } from "../../domain/people/joining.ts";
import type { Refusal } from "../../domain/refusal.ts";
import { invalid, isRefusal, notFound, refuse } from "../../domain/refusal.ts";
import { needAdministrator } from "../../domain/rights/actions.ts";
import { nextNumber } from "../../domain/site.ts";
import type { Context } from "../decision.ts";
import { accept, type Decision, defineCommand, made } from "../decision.ts";
import { findGroup } from "../find.ts";
import { isUnclaimed } from "../former-members/join-former-member.ts";
import { commandSchema } from "../schema.ts";

/** It is in no registry, since a command's result may be logged. `POST /invitations` sends it, and adds the code. */
export const createInvitation = defineCommand({
  schema: commandSchema("CreateInvitation", "Records the making of an invitation.", {
    groups: Type.Array(Type.String()),
    uses: Type.Integer(),
    formerMember: Type.Optional(Type.String()),
  }),

  decide(context, { groups: names, uses, formerMember }): Decision {
    const denial = checkMayInvite(context, names) ?? checkMayOffer(context, formerMember, uses);
    if (denial) return denial;
    const groups = new Set<string>();
    for (const name of names) {
      const group = findGroup(context, name);
      if (isRefusal(group)) return { ...group, more: { field: "groups" } };
      if (group === EVERYONE || group === MEMBERS) {
        return refuse("built-in-group", `Every account is in "${group}" anyway.`, { field: "groups" });
      }
      groups.add(group);
    }
    const invitation = String(nextNumber(context.site, "invitation"));
    const expires = new Date(Date.parse(context.now) + context.limits.invitationSeconds * 1000).toISOString();
    return made(invitation, [
      {
        type: "InvitationCreated",
        invitation,
        groups: [...groups],
        uses,
        expires,
        ...(formerMember && { formerMember }),
      },
    ]);
  },
});

function checkMayOffer(
  context: Context,
  formerMember: string | undefined,
  uses: number,
): Refusal | undefined {
  if (formerMember === undefined) return undefined;
  const denial = needAdministrator(context, "Inviting a former member");
  if (denial) return denial;
  if (uses > 1) return invalid("uses", "An invitation to a former member has one use.");
  return isUnclaimed(context.site, formerMember)
    ? undefined
    : invalid(
        "formerMember",
        "There is no such former member, or they have been erased or joined to an account.",
      );
}

export const revokeInvitation = defineCommand({
  schema: commandSchema("RevokeInvitation", "Ends an invitation. Those who have joined with it stay.", {
    invitation: Type.String({ description: "Its id." }),
  }),

  decide(context, command): Decision {
    const invitation = context.site.invitations.get(command.invitation);
    const isOwn = invitation?.maker.account === context.caller.account;
    const denial = isOwn ? undefined : needAdministrator(context, "Revoking somebody else's invitation");
    if (denial) return denial;
    if (!invitation) return notFound("invitation");
    return invitation.isRevoked ? accept() : accept({ type: "InvitationRevoked", invitation: invitation.id });
  },
});
