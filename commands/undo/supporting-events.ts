import { accessAfter } from "../../domain/access-snapshot.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { nodeOf } from "../../domain/events.ts";
import type { NodeId } from "../../domain/tree/node.ts";

/**
 * The events that only served another event of their change, and so need no reversal of their own: the grant on a new
 * private board, an imported message's new author, the move and the rename with which something left the trash, and
 * the subject that a split gave to its new thread.
 */
export function supportingEvents(newestFirst: readonly LoggedEvent[]): Set<LoggedEvent> {
  const born = new Set(
    newestFirst.flatMap(({ event, change }) =>
      event.type === "NodeCreated" && "token" in event ? `${change} ${nodeOf(event)}` : [],
    ),
  );
  const supporting = new Set<LoggedEvent>();
  let restored: NodeId | undefined;
  for (const logged of newestFirst) {
    const { event, change, index, count } = logged;
    if (index === count - 1) restored = undefined;
    const isForRestore =
      restored !== undefined &&
      (nodeOf(event) === restored || accessAfter(logged)?.ancestors.includes(restored));
    if (event.type === "Granted" && born.has(`${change} ${nodeOf(event)}`)) supporting.add(logged);
    if (event.type === "FormerMemberAdded" || "forThread" in event) supporting.add(logged);
    if (isForRestore && ["NodeMoved", "NodeRenamed", "PropertiesSet"].includes(event.type)) {
      supporting.add(logged);
    } else restored = event.type === "NodeRestored" ? nodeOf(event) : undefined;
  }
  return supporting;
}
