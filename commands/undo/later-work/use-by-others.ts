import { accessBefore } from "../../../domain/access-snapshot.ts";
import { actorOf, type LoggedEvent } from "../../../domain/change.ts";
import { isNodeEvent } from "../../../domain/events.ts";
import { appIdOf, type Node } from "../../../domain/tree/node.ts";
import { isAlive, isWithin, nodesOf } from "../../../domain/tree/walk.ts";
import { CONFLICTS, type Obstacle } from "../../../domain/undo/conflicts.ts";
import { type DecidedField, propertyField } from "../../../domain/undo/decided-field.ts";
import { linksFromOutside } from "../../../domain/undo/reverse-creation.ts";
import { because, type Search } from "./search.ts";

/** Locking a node, or keeping order on it as a host does, puts nothing into it that is worth keeping. */
function isHousekeeping({ context, site }: Search, { event }: LoggedEvent, { field }: DecidedField): boolean {
  if (!isNodeEvent(event)) return false;
  const names = context.kinds.get(site.nodes.get(event.node)?.kind ?? "")?.housekeeping ?? [];
  return field === "lock" || names.map(propertyField).includes(field);
}

export async function used(search: Search, logged: LoggedEvent, node: Node): Promise<Obstacle | undefined> {
  const { context } = search;
  const leavesNoTrace = node.token !== undefined || context.eventTypesOf(appIdOf(node.id)).length > 0;
  if (!leavesNoTrace && context.site.nodes.get(node.id)?.version === 1) return undefined;
  const cause = await search.later.find(
    { node: node.id },
    logged.position,
    (later, decided) => actorOf(later) !== actorOf(logged) && !isHousekeeping(search, later, decided),
  );
  return because(CONFLICTS.used, cause);
}

/** Links from before the restore led into the trash then too, so only later ones count. */
export async function linkedTo(
  { site, context }: Search,
  logged: LoggedEvent,
  top: Node,
): Promise<Obstacle | undefined> {
  const targets = site.extents.get(top.id)
    ? nodesOf(site, site.linksTo.groups()).filter((one) => isWithin(site, one, top.id) && isAlive(site, one))
    : [top];
  const ids = targets.map(({ id }) => id);
  for (const link of linksFromOutside(site, top, ids)) {
    for await (const cause of context.history.later(logged.position, {
      node: link.id,
      types: ["NodeCreated"],
    })) {
      return because(CONFLICTS.linked, cause);
    }
  }
  return undefined;
}

export async function workedIn(
  search: Search,
  logged: LoggedEvent,
  top: Node,
): Promise<Obstacle | undefined> {
  const { site } = search;
  // What was moved in may be anybody's, whoever moved it.
  const bringsIn = (later: LoggedEvent): boolean => {
    const { event } = later;
    const node = isNodeEvent(event) && event.type === "NodeMoved" ? site.nodes.get(event.node) : undefined;
    const isFromOutside =
      node !== undefined && node.id !== top.id && !accessBefore(later)?.ancestors.includes(top.id);
    return isFromOutside && isWithin(site, node, top.id) && isAlive(site, node);
  };
  const counts = (later: LoggedEvent, decided: DecidedField): boolean =>
    (actorOf(later) !== actorOf(logged) || bringsIn(later)) && !isHousekeeping(search, later, decided);
  // What this undo has moved back in was worked on elsewhere.
  const movedBack = site.extents.get(top.id) ? nodesOf(site, [...search.movedBack]) : [];
  for (const { id } of [top, ...movedBack.filter((node) => isWithin(site, node, top.id))]) {
    const cause = await search.later.find({ under: id }, logged.position, counts);
    if (cause)
      return because(actorOf(cause) === actorOf(logged) ? CONFLICTS.filled : CONFLICTS.workedIn, cause);
  }
  return undefined;
}
