import type { AccessContext } from "../rights/access.ts";
import { holds, withOwnRights } from "../rights/access.ts";
import { guardLine } from "../rights/guards.ts";
import type { Level } from "../rights/levels.ts";
import { maskOf, reaches } from "../rights/levels.ts";
import type { Node } from "../tree/node.ts";

export interface Suspension {
  /** `null`: until somebody lifts it. */
  readonly until: string | null;
  /** The level that whoever imposed it had on the area. */
  readonly level: Level;
  readonly case: string;
}

export function isInForceAt({ until }: Suspension, now: string): boolean {
  return until === null || until > now;
}

/**
 * The suspension that keeps the caller from writing at a node. One reaches no further than its maker did: not into a
 * private area unless a manager imposed it, and not to where the member is of that level or above.
 */
export function suspensionAt(asker: AccessContext, node: Node, now: string): Suspension | undefined {
  const { site, caller } = asker;
  const own = site.suspensions.in(caller.account ?? "");
  if (own.entries().next().done) return undefined;
  let isBeyondPrivate = false;
  for (const step of guardLine(site, node)) {
    const one = own.get(step.id);
    const reachesHere = one && (!isBeyondPrivate || reaches(maskOf(one.level), "manager"));
    if (reachesHere && isInForceAt(one, now) && !holds(withOwnRights(asker), one.level, node)) return one;
    isBeyondPrivate ||= step.private === true;
  }
  return undefined;
}
