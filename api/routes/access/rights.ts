import { Type } from "typebox";
import { accountNamed } from "../../../commands/find.ts";
import { type Caller, EVERYONE, GUEST, MEMBERS } from "../../../domain/accounts.ts";
import { notFound, orThrow, type Refusal } from "../../../domain/refusal.ts";
import {
  type AccessContext,
  accessSnapshotOfLine,
  grantsUnder,
  maskOn,
  maySee,
  principalsOf,
} from "../../../domain/rights/access.ts";
import { need } from "../../../domain/rights/actions.ts";
import { carriersOf } from "../../../domain/rights/granting.ts";
import { levelOf, maskOf } from "../../../domain/rights/levels.ts";
import { entryOf, type Node } from "../../../domain/tree/node.ts";
import { lineage, parentOf } from "../../../domain/tree/walk.ts";
import { asNodes } from "../../../projections/catalog.ts";
import { pageOfItems } from "../../../projections/reading/paging.ts";
import { visibleNode } from "../../../projections/reading/reading.ts";
import { listOf, NodeResource } from "../../../projections/resources.ts";
import { paged, pagingOf, route } from "../../http/route.ts";
import { AccessResource, type GrantResource, Rights } from "../../resources.ts";
import { presentGrant } from "./present-grant.ts";

export const rightsRoutes = [
  route({
    method: "get",
    path: "/nodes/{id}/rights",
    summary:
      "An account's level on a node, and the grants that give it. Asking about others needs a manager.",
    access: "guest",
    query: {
      account: Type.Optional(Type.String({ description: "An id or login; `everyone` for a guest." })),
    },
    result: Rights,
    handle({ reading, param, query }) {
      const node = visibleNode(reading, param("id"));
      const subject = { site: reading.site, caller: orThrow(callerAskedAbout(reading, node, query.account)) };
      const mask = maskOn(subject, node);
      return { level: levelOf(mask), mask, because: grantsOn(reading, node, principalsOf(subject)) };
    },
  }),

  route({
    method: "get",
    path: "/nodes/{id}/access",
    summary: "Who has which level on a node and why, and whom its private mark affects. Needs a manager.",
    access: "member",
    result: AccessResource,
    handle({ reading, param }) {
      const node = visibleNode(reading, param("id"));
      orThrow(need(reading, "manager", node, "Seeing who has access"));
      const [closed, open] = [
        grantsOn(reading, { ...node, private: true }),
        grantsOn(reading, { ...node, private: undefined }),
      ];
      const isSame = (a: GrantResource, b: GrantResource): boolean =>
        a.token === b.token && a.group === b.group && a.account?.id === b.account?.id;
      const cutOff = open.filter((grant) => !closed.some((kept) => isSame(grant, kept)));
      return node.private
        ? { grants: closed, ifOpened: cutOff, ifClosed: [] }
        : { grants: open, ifOpened: [], ifClosed: cutOff };
    },
  }),

  route({
    method: "get",
    path: "/me/areas",
    summary: "The nodes that were delegated to the caller, even under a folder that they cannot see.",
    access: "member",
    query: paged,
    result: listOf(NodeResource),
    handle(call) {
      const { reading } = call;
      const { site } = reading;
      const principals = principalsOf(reading);
      const personal = principals.filter((who) => who !== EVERYONE && who !== MEMBERS);
      const areas = site.grants.groups().flatMap((token) => {
        const isFor = (who: string): boolean => site.grants.in(token).get(who) !== undefined;
        if (!principals.some(isFor)) return [];
        // What is open to all counts only where there is no other way to reach it.
        const isIsland = (node: Node): boolean => !maySee(reading, parentOf(site, node) ?? node);
        return carriersOf(site, token).filter(
          (node) => node.parent && maySee(reading, node) && (personal.some(isFor) || isIsland(node)),
        );
      });
      return asNodes(
        reading,
        pageOfItems(areas, pagingOf(call), ({ id }) => entryOf(id)),
      );
    },
  }),
];

function callerAskedAbout(asker: AccessContext, node: Node, name: string | undefined): Caller | Refusal {
  if (name === undefined) return asker.caller;
  const account = accountNamed(asker.site, name);
  if (account && account.id === asker.caller.account) return asker.caller;
  const denial = need(asker, "manager", node, "Asking about another account");
  if (denial) return denial;
  if (account) return { account: account.id };
  return name === EVERYONE ? GUEST : notFound("account");
}

/** Highest level first, and then the nearest. */
function grantsOn(asker: AccessContext, node: Node, principals?: readonly string[]): GrantResource[] {
  const line = lineage(asker.site, node);
  return grantsUnder(asker.site, accessSnapshotOfLine(line), principals)
    .map((grant) =>
      presentGrant(
        asker,
        grant,
        line.find(({ token }) => token === grant.token),
      ),
    )
    .sort((a, b) => maskOf(b.level) - maskOf(a.level));
}
