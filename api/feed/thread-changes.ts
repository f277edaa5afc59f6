import { type AccessSnapshot, accessAfter, accessBefore } from "../../domain/access-snapshot.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { isNodeEvent } from "../../domain/events.ts";
import { type AccessContext, maskUnder } from "../../domain/rights/access.ts";
import { everyCarrier } from "../../domain/rights/granting.ts";
import type { Mask } from "../../domain/rights/levels.ts";
import { fromRuns } from "../../domain/threads/id-runs.ts";
import type { Node } from "../../domain/tree/node.ts";
import { nodesOf } from "../../domain/tree/walk.ts";
import type { VisibilityChange, Watcher } from "./visibility-changes.ts";

/** Of a longer thread, a subscriber is told to read its boards again. Otherwise each would get thousands of notices. */
const MOST_TOLD_SINGLY = 200;

/** The event of a whole thread names one message to its readers. These changes tell of the rest. */
export function ofOtherMessages(
  watcher: Watcher,
  logged: LoggedEvent,
  then: AccessContext,
): VisibilityChange[] {
  const { site, under } = watcher;
  const { event } = logged;
  const after = accessAfter(logged);
  if (!isNodeEvent(event) || !("others" in event) || !event.others || !after) return [];
  const sides = [accessBefore(logged) ?? after, after] as const;
  const ownToken = site.nodes.get(event.node)?.token;

  /** The snapshots are of the event's own message, so its token is swapped for that of the node at hand. */
  const maskAt = (side: AccessSnapshot, node?: Node): Mask => {
    if (under !== undefined && under !== node?.id && !side.ancestors.includes(under)) return 0;
    const tokens = side.tokens.slice(side.tokens[0] === ownToken ? 1 : 0);
    return maskUnder(then, { ...side, tokens: node?.token ? [node.token, ...tokens] : tokens });
  };
  const ofMessage = (node: Node): VisibilityChange => ({
    node,
    was: event.type === "NodeRestored" ? 0 : maskAt(sides[0], node),
    is: event.type === "NodeDeleted" ? 0 : maskAt(sides[1], node),
    stale: true,
  });

  const others = fromRuns(event.others);
  if (others.length <= MOST_TOLD_SINGLY) return nodesOf(site, others).map(ofMessage);
  const singledOut = new Set([under, ...everyCarrier(site), ...site.linksTo.groups()]);
  const boards = sides.flatMap((side) =>
    nodesOf(site, side.ancestors.slice(0, 1)).map((node) => ({
      node,
      was: maskAt(side),
      is: maskAt(side),
      stale: true,
    })),
  );
  return [
    ...boards,
    ...nodesOf(
      site,
      others.filter((id) => singledOut.has(id)),
    ).map(ofMessage),
  ];
}
