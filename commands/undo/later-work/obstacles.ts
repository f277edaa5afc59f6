import { actorOf, type LoggedEvent } from "../../../domain/change.ts";
import { isNodeEvent, isPost, type NodeEvent, nodeOf, type SiteEvent } from "../../../domain/events.ts";
import type { Site } from "../../../domain/site.ts";
import { appIdOf, type Node, type NodeId } from "../../../domain/tree/node.ts";
import { isAlive, isWithin, nodesOf } from "../../../domain/tree/walk.ts";
import type { PrepareContext } from "../../decision.ts";
import { isErased, type Vault } from "../../ports/vault.ts";
import { CONFLICTS, type Obstacle } from "../conflicts.ts";
import { type DecidedField, propertyField } from "../decided-fields.ts";
import { linksFromOutside } from "../reversals/existence.ts";
import type { Answers } from "./answers.ts";
import type { LaterEvents } from "./later-events.ts";

export interface Search {
  readonly work: PrepareContext;
  readonly vault: Vault;
  /** The site with the steps so far taken. */
  readonly site: Site;
  /** The nodes that those steps have moved. */
  readonly movedBack: Set<NodeId>;
  /** The positions of the events that are to be undone. */
  readonly selected: ReadonlySet<number>;
  readonly later: LaterEvents;
  readonly answers: Answers;
}

/** The work on other matters that would be lost with an event's reversal, which only history shows. */
export async function obstacleInHistory(search: Search, logged: LoggedEvent): Promise<Obstacle | undefined> {
  const { event } = logged;
  const node = search.site.nodes.get(nodeOf(event) ?? "");
  if (!isNodeEvent(event) || !node) return undefined;
  switch (event.type) {
    case "NodeCreated":
      return (await used(search, logged, node)) ?? answered(search, logged, event, node);
    case "NodeRestored":
      return (
        (await linkedTo(search, logged, node)) ??
        (await workedIn(search, logged, node)) ??
        answered(search, logged, event, node)
      );
    case "NodeMoved":
      return event.from.parent === event.to.parent ? undefined : answered(search, logged, event, node);
    case "TokenSet": {
      const { token } = event.to;
      if (token === null || token === event.from.token) return undefined;
      const stillHolds = (later: SiteEvent): boolean =>
        "principal" in later &&
        later.token === token &&
        search.site.grants.in(token).get(later.principal) !== undefined;
      const cause = await search.later.find(
        { types: ["Granted", "Revoked"] },
        logged.position,
        (later) => later.change !== logged.change && stillHolds(later.event),
      );
      return because(CONFLICTS.granted, cause);
    }
    case "ContentSet": {
      const old = event.from && (await search.vault.describe([event.from.id])).get(event.from.id);
      const isGone = event.from !== null && (!old || isErased(old));
      return isGone ? { code: "irreversible", detail: CONFLICTS.erased } : undefined;
    }
    default:
      return undefined;
  }
}

function because(detail: string, cause: LoggedEvent | undefined): Obstacle | undefined {
  return cause && { code: "conflict", detail, cause };
}

/** Locking a node, or keeping order on it as a host does, puts nothing into it that is worth keeping. */
function isHousekeeping({ work, site }: Search, { event }: LoggedEvent, { field }: DecidedField): boolean {
  if (!isNodeEvent(event)) return false;
  const names = work.kinds.get(site.nodes.get(event.node)?.kind ?? "")?.housekeeping ?? [];
  return field === "lock" || names.map(propertyField).includes(field);
}

async function used(search: Search, logged: LoggedEvent, node: Node): Promise<Obstacle | undefined> {
  const { work } = search;
  const leavesNoTrace = node.token !== undefined || work.eventTypesOf(appIdOf(node.id)).length > 0;
  if (!leavesNoTrace && work.site.nodes.get(node.id)?.version === 1) return undefined;
  const cause = await search.later.find(
    { node: node.id },
    logged.position,
    (later, matter) => actorOf(later) !== actorOf(logged) && !isHousekeeping(search, later, matter),
  );
  return because(CONFLICTS.used, cause);
}

/** Links from before the restore led into the trash then too, so only later ones count. */
async function linkedTo(
  { site, work }: Search,
  logged: LoggedEvent,
  top: Node,
): Promise<Obstacle | undefined> {
  const targets = site.extents.get(top.id)
    ? nodesOf(site, site.linksTo.groups()).filter((one) => isWithin(site, one, top.id) && isAlive(site, one))
    : [top];
  const ids = targets.map(({ id }) => id);
  for (const link of linksFromOutside(site, top, ids)) {
    for await (const cause of work.history.later(logged.position, {
      node: link.id,
      types: ["NodeCreated"],
    })) {
      return because(CONFLICTS.linked, cause);
    }
  }
  return undefined;
}

async function workedIn(search: Search, logged: LoggedEvent, top: Node): Promise<Obstacle | undefined> {
  const { site } = search;
  // What was moved in may be anybody's, whoever moved it.
  const bringsIn = ({ event, before }: LoggedEvent): boolean => {
    const node = event.type === "NodeMoved" ? site.nodes.get(nodeOf(event) ?? "") : undefined;
    const isFromOutside = node !== undefined && node.id !== top.id && !before?.trail.includes(top.id);
    return isFromOutside && isWithin(site, node, top.id) && isAlive(site, node);
  };
  const counts = (later: LoggedEvent, matter: DecidedField): boolean =>
    (actorOf(later) !== actorOf(logged) || bringsIn(later)) && !isHousekeeping(search, later, matter);
  // What this undo has moved back in was worked on elsewhere.
  const movedBack = site.extents.get(top.id) ? nodesOf(site, [...search.movedBack]) : [];
  for (const { id } of [top, ...movedBack.filter((node) => isWithin(site, node, top.id))]) {
    const cause = await search.later.find({ under: id }, logged.position, counts);
    if (cause)
      return because(actorOf(cause) === actorOf(logged) ? CONFLICTS.filled : CONFLICTS.workedIn, cause);
  }
  return undefined;
}

/** A poster's own later answer is no obstacle, unless it is one that this undo has to leave. */
async function answered(
  search: Search,
  logged: LoggedEvent,
  event: NodeEvent,
  node: Node,
): Promise<Obstacle | undefined> {
  const { work, site, selected } = search;
  const { position } = logged;
  if (!work.kinds.get(node.kind)?.answers) return undefined;
  const places = new Set([node.parent]);
  if (work.site.nodes.get(node.id)?.version !== 1) {
    for await (const { event: move } of work.history.later(position, {
      node: node.id,
      types: ["NodeMoved"],
    })) {
      if (isNodeEvent(move) && move.type === "NodeMoved") places.add(move.from.parent).add(move.to.parent);
    }
  }
  const counts = (later: LoggedEvent): boolean => {
    const answer = site.nodes.get(nodeOf(later.event) ?? "");
    const isOwn = actorOf(later) === actorOf(logged) && isPost(later.event) && !selected.has(later.position);
    if (!answer || isOwn || !isAlive(site, answer)) return false;
    return event.type !== "NodeMoved" || answer.parent === node.parent;
  };
  for (const place of places) {
    const cause = place ? (await search.answers.to(node.id, place, position)).find(counts) : undefined;
    if (cause) return because(CONFLICTS.answered, cause);
  }
  return undefined;
}
