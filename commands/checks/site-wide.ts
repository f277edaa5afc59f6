import { EVERYONE, GUEST, type TokenId } from "../../domain/accounts.ts";
import { isEditorEvent, type NodeEvent, type SiteEvent } from "../../domain/events.ts";
import { evolve } from "../../domain/evolve.ts";
import { forbidden, type Refusal, refuse } from "../../domain/refusal.ts";
import { maskOn } from "../../domain/rights/access.ts";
import { carriersOf } from "../../domain/rights/granting.ts";
import { grantsOn, isAppointed, isAppointedFor, isPersonal } from "../../domain/rights/origins.ts";
import { draftOf, type Site } from "../../domain/site.ts";
import { goWordOf } from "../../domain/tree/indexes.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isWithin } from "../../domain/tree/walk.ts";
import type { Context } from "../decision.ts";

const NEEDS = "needs an appointed manager. Making a board gives power over that board alone.";
const NO_GUESTS = forbidden(`Letting guests in ${NEEDS}`);

/**
 * Go words and what guests see concern the whole site, so they are closed to a manager who only made a
 * board. The check is on events, so that no command, import or undo can go round it.
 */
export function checkSiteWide(context: Context, event: SiteEvent): Refusal | undefined {
  if (isEditorEvent(event)) return undefined;
  const { site } = context;
  const lacksPower = (id: NodeId | null | undefined): boolean =>
    !isAppointed(context, id ? site.nodes.get(id) : undefined);
  switch (event.type) {
    case "Granted":
      return event.principal === EVERYONE && event.to > event.from && !isAppointedFor(context, event.token)
        ? NO_GUESTS
        : undefined;
    case "PropertiesSet":
      return goWordOf({ properties: event.to }) && lacksPower(event.node)
        ? refuseGoWord(context, site.nodes.get(event.node))
        : undefined;
    case "NodeCreated": {
      if (goWordOf(event) && lacksPower(event.parent)) return refuseGoWord(context, event);
      const keepsPersonalGrants = event.token && hasPersonalGrants(site, event.token);
      return keepsPersonalGrants && lacksPower(event.copyOf)
        ? checkGuests(context, event, [event.node])
        : undefined;
    }
    case "TokenSet": {
      if (!lacksPower(event.node)) return undefined;
      const { token } = event.to;
      const grants = token && token !== event.from.token ? grantsOn(site, token) : [];
      if (grants.some(({ principal }) => principal === EVERYONE)) return NO_GUESTS;
      if (!grants.every((grant) => isPersonal(site, grant))) {
        return forbidden(`Attaching a token with grants that an appointed manager gave ${NEEDS}`);
      }
      return checkGuests(context, event, [event.node]);
    }
    case "NodeMoved":
    case "NodeRestored":
      return lacksPower(event.node)
        ? checkGuests(context, event, personalAreasIn(site, event.node))
        : undefined;
    default:
      return undefined;
  }
}

/** If an editor lets a level below `manager` set the go word, making a board adds nothing, so this rule does not apply. */
function refuseGoWord({ kinds }: Context, node: Pick<Node, "kind"> | undefined): Refusal | undefined {
  if (!node || kinds.get(node.kind)?.property("goWord")?.write !== "manager") return undefined;
  return refuse("forbidden", `Setting a go word ${NEEDS}`, { field: "properties.goWord" });
}

function hasPersonalGrants(site: Site, token: TokenId): boolean {
  return grantsOn(site, token).some((grant) => isPersonal(site, grant));
}

function personalAreasIn(site: Site, top: NodeId): NodeId[] {
  const tokens = site.extents.get(top) ? site.grants.groups() : [site.nodes.get(top)?.token ?? 0];
  return tokens
    .filter((token) => hasPersonalGrants(site, token))
    .flatMap((token) => carriersOf(site, token))
    .filter((node) => isWithin(site, node, top))
    .map(({ id }) => id);
}

function checkGuests({ site, caller, now }: Context, event: NodeEvent, nodes: NodeId[]): Refusal | undefined {
  if (nodes.length === 0) return undefined;
  const after = draftOf(site);
  evolve(after, event, { actor: caller.account, at: now });
  const guestsMask = (state: Site, id: NodeId): number => {
    const node = state.nodes.get(id);
    return node ? maskOn({ site: state, caller: GUEST }, node) : 0;
  };
  return nodes.some((id) => guestsMask(after, id) > guestsMask(site, id)) ? NO_GUESTS : undefined;
}
