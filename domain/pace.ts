import type { AccountId } from "./accounts.ts";
import type { Authorship } from "./change.ts";
import { isRunning, MINUTE_MS } from "./clock.ts";
import { isNodeEvent, isPost, type SiteEvent } from "./events.ts";
import { holds } from "./rights/access.ts";
import type { Site, Tally } from "./site.ts";
import type { Table } from "./table.ts";

// How quickly members post and edit. The counts are folded from the log, so they hold across processes.

type Tallies = Table<AccountId, Tally>;

export function countThisMinute(tallies: Tallies, { actor, at }: Authorship): number {
  const tally = tallies.get(actor);
  return tally && isRunning(tally.since, MINUTE_MS, Date.parse(at)) ? tally.count : 0;
}

/** Whether the event, which has yet to take effect, changes the actor's own details, or a node where they are no host. */
export function isMembersEdit(site: Site, event: SiteEvent, actor: AccountId): boolean {
  if (event.type === "AccountDetailsSet" && "account" in event) return event.account === actor;
  const node = isNodeEvent(event) && event.type !== "NodeCreated" ? site.nodes.get(event.node) : undefined;
  return node !== undefined && !holds({ site, caller: { account: actor } }, "host", node);
}

export function evolvePace(site: Site, event: SiteEvent, by: Authorship): void {
  if (isPost(event)) countIn(site.posts, by);
  else if (isMembersEdit(site, event, by.actor)) countIn(site.edits, by);
}

function countIn(tallies: Tallies, by: Authorship): void {
  const count = countThisMinute(tallies, by);
  const since = (count > 0 && tallies.get(by.actor)?.since) || Date.parse(by.at);
  tallies.set(by.actor, { since, count: count + 1 });
}
