import type { TokenId } from "../../../domain/accounts.ts";
import type { LoggedEvent } from "../../../domain/change.ts";
import { isNodeEvent } from "../../../domain/events.ts";
import type { Node } from "../../../domain/tree/node.ts";
import { CONFLICTS, type Obstacle } from "../../../domain/undo/conflicts.ts";
import type { LaterWork } from "../../../domain/undo/reversal.ts";
import { infoOf } from "../../checks/body.ts";
import { answered } from "./answered.ts";
import { because, type Search } from "./search.ts";
import { linkedTo, used, workedIn } from "./use-by-others.ts";

/** The other work that would be lost with an event's reversal, which only history shows. */
export async function obstacleInHistory(search: Search, logged: LoggedEvent): Promise<Obstacle | undefined> {
  const { event } = logged;
  const node = isNodeEvent(event) ? search.site.nodes.get(event.node) : undefined;
  if (!node) return undefined;
  for (const work of search.context.descriptorOf(event).endangers?.(event) ?? []) {
    const obstacle = await lookFor(work, search, logged, node);
    if (obstacle) return obstacle;
  }
  return undefined;
}

function lookFor(
  work: LaterWork,
  search: Search,
  logged: LoggedEvent,
  node: Node,
): Promise<Obstacle | undefined> {
  switch (work.type) {
    case "use":
      return used(search, logged, node);
    case "work-within":
      return workedIn(search, logged, node);
    case "links":
      return linkedTo(search, logged, node);
    case "answers":
      return answered(search, logged, node, work.onlyBeside ?? false);
    case "replies":
      return Promise.resolve(undefined);
    case "grants":
      return grantedOn(search, logged, work.token);
    case "erasure":
      return erased(search, work.content);
  }
}

async function grantedOn(
  { site, later }: Search,
  logged: LoggedEvent,
  token: TokenId,
): Promise<Obstacle | undefined> {
  const stillHolds = ({ event, change }: LoggedEvent): boolean =>
    change !== logged.change &&
    "principal" in event &&
    event.token === token &&
    site.grants.in(token).get(event.principal) !== undefined;
  return because(
    CONFLICTS.granted,
    await later.find({ types: ["Granted", "Revoked"] }, logged.position, stillHolds),
  );
}

async function erased({ vault }: Search, content: string): Promise<Obstacle | undefined> {
  return (await infoOf(vault, { id: content }))
    ? undefined
    : { code: "irreversible", detail: CONFLICTS.erased };
}
