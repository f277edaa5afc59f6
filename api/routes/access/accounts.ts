import { Type } from "typebox";
import { EVERYONE, MEMBERS } from "../../../domain/accounts.ts";
import { forbidden, Refused } from "../../../domain/refusal.ts";
import { type AccessContext, isAdministrator } from "../../../domain/rights/access.ts";
import { carriersOf, holdsAnywhere, mayHandleToken } from "../../../domain/rights/granting.ts";
import { isAppointedAnywhere } from "../../../domain/rights/origins.ts";
import { tokenNameFor } from "../../../domain/rights/tokens.ts";
import { pathOf } from "../../../domain/tree/locate.ts";
import { foldName } from "../../../domain/tree/names.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { personOf } from "../../../projections/reading/reading.ts";
import { listOf } from "../../../projections/resources.ts";
import { paged, pagingOf, route } from "../../http/route.ts";
import { AccountResource, GroupResource, TokenResource } from "../../resources.ts";
import { accountsFor } from "./present-account.ts";
import { presentGrant } from "./present-grant.ts";

export const accountRoutes = [
  route({
    method: "get",
    path: "/accounts",
    summary: "Accounts, for administrators and for appointed managers choosing whom to delegate to.",
    access: "member",
    query: {
      ...paged,
      q: Type.Optional(
        Type.String({ description: "Part of a login, a display name or a former member's address." }),
      ),
      former: Type.Optional(
        Type.Boolean({ description: "Only former members, or with false none of them." }),
      ),
    },
    result: listOf(AccountResource),
    handle(call) {
      const wanted = foldName(call.query.q ?? "");
      const accounts = accountsFor(needAppointedManager(call.reading)).filter(
        ({ login, displayName, former }) =>
          (call.query.former === undefined || call.query.former === Boolean(former)) &&
          foldName(`${login ?? former?.address ?? ""} ${displayName}`).includes(wanted),
      );
      return pageOfItems(accounts, pagingOf(call), ({ id }) => Number(id));
    },
  }),

  route({
    method: "get",
    path: "/groups",
    summary: "Groups, for administrators and appointed managers.",
    access: "member",
    query: paged,
    result: listOf(GroupResource),
    handle(call) {
      const { site } = needAppointedManager(call.reading);
      const accounts = isAdministrator(call.reading) ? site.accounts.keys() : [];
      const { items, next } = pageOfItems(
        [...site.groups.values().entries()],
        pagingOf(call),
        ([index]) => index,
      );
      const groups = items.map(([, name]) => ({
        name,
        builtIn: name === EVERYONE || name === MEMBERS,
        members: accounts.filter((id) => site.memberships.in(id).get(name)).map((id) => personOf(site, id)),
      }));
      return { items: groups, next };
    },
  }),

  route({
    method: "get",
    path: "/tokens",
    summary: "The security tokens that the caller may handle, with their nodes and grants.",
    access: "member",
    query: paged,
    result: listOf(TokenResource),
    handle(call) {
      const asker = needManager(call.reading);
      const { site } = asker;
      const mine = site.tokens.values().filter(({ id }) => mayHandleToken(asker, id));
      const { items, next } = pageOfItems(mine, pagingOf(call), ({ id }) => id);
      const tokens = items.map(({ id }) => ({
        id,
        name: tokenNameFor(asker, id, carriersOf(site, id)),
        nodes: carriersOf(site, id).map((node) => ({ id: node.id, path: pathOf(asker, node) })),
        grants: Array.from(site.grants.in(id).entries(), ([principal, mask]) =>
          presentGrant(asker, { token: id, principal, mask }),
        ),
      }));
      return { items: tokens, next };
    },
  }),
];

function needManager(asker: AccessContext): AccessContext {
  if (holdsAnywhere(asker, "manager")) return asker;
  throw new Refused(forbidden("This list is for administrators, and for those who manage an area."));
}

function needAppointedManager(asker: AccessContext): AccessContext {
  if (isAppointedAnywhere(needManager(asker))) return asker;
  throw new Refused(forbidden("Making a board does not open this list. Name your friends by their logins."));
}
