import { Type } from "typebox";
import { everyRecord } from "../../../commands/ports/vault.ts";
import { checkMayInvite, invitationState } from "../../../domain/people/joining.ts";
import { isRefusal, orThrow } from "../../../domain/refusal.ts";
import { isAdministrator } from "../../../domain/rights/access.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import { listOf } from "../../../projections/resources.ts";
import { Done, paged, pagingOf, route } from "../../http/route.ts";
import { INVITATIONS, type InvitationRecord, invite } from "../../joining/invitations.ts";
import { Email, InvitationResource } from "../../joining/resources.ts";

export const invitationRoutes = [
  route({
    method: "post",
    path: "/invitations",
    summary: "Makes an invitation, and mails it if it has an address. Its code is shown this once.",
    access: "member",
    body: Type.Object(
      {
        formerMember: Type.Optional(
          Type.String({
            description:
              "The id of a former member, whose messages whoever signs up with it claims. For administrators.",
          }),
        ),
        email: Type.Optional(Email),
        groups: Type.Optional(Type.Array(Type.String({ maxLength: 255 }), { maxItems: 100 })),
        uses: Type.Optional(Type.Integer({ minimum: 1, maximum: 10_000, description: "1 by default." })),
      },
      { additionalProperties: false },
    ),
    result: Type.Object({ id: Type.String(), code: Type.String(), url: Type.String() }),
    handle: (call) => invite(call, call.caller, call.body),
  }),

  route({
    method: "get",
    path: "/invitations",
    summary: "Invitations, newest first: all for an administrator, and their own for an appointed manager.",
    access: "member",
    query: paged,
    result: listOf(InvitationResource),
    async handle(call) {
      const { desk, reading, caller } = call;
      await desk.writer.refresh();
      orThrow(checkMayInvite(reading));
      const { site } = reading;
      const seesAll = isAdministrator(reading);
      const shown = site.invitations
        .values()
        .filter(({ maker }) => seesAll || maker.account === caller.account);
      const rankOf = ({ id }: { id: string }): number => Number.MAX_SAFE_INTEGER - Number(id);
      const page = pageOfItems(shown, pagingOf(call), rankOf);
      const records = await everyRecord<InvitationRecord>(desk.vault.records, INVITATIONS);
      const emails = new Map(records.map(({ value }) => [value.id, value.email]));
      const items = page.items.map((invitation) => {
        const { id, maker, groups, uses, used, expires } = invitation;
        const state = invitationState(site, invitation, new Date().toISOString());
        const madeBy = personOf(site, maker.account);
        return { id, state, madeBy, email: emails.get(id) ?? null, groups: [...groups], uses, used, expires };
      });
      return { items, next: page.next };
    },
  }),

  route({
    method: "delete",
    path: "/invitations/{id}",
    summary: "Revokes an invitation.",
    access: "member",
    result: Done,
    async handle({ desk, caller, param }) {
      const commands = [{ type: "RevokeInvitation", invitation: param("id") }];
      const outcome = await desk.changes.submit({ caller, commands });
      return isRefusal(outcome) ? { ...outcome, command: undefined } : {};
    },
  }),
];
