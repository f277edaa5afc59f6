import type { AccountId } from "./accounts.ts";
import type { Authorship } from "./change.ts";
import { DAY_MS, isRunning, MINUTE_MS } from "./clock.ts";
import { isEditorEvent, isNodeEvent, isPost, type SiteEvent } from "./events.ts";
import { holds } from "./rights/access.ts";
import type { Site, Tally } from "./site.ts";
import type { Table } from "./table.ts";
import { ROOT } from "./tree/node.ts";

// How quickly members post and edit. The counts are folded from the log, so they hold across processes.

const DAYS_AS_NEW = 3;

type Tallies = Table<AccountId, Tally>;

export function countLately(tallies: Tallies, { actor, at }: Authorship, ms = MINUTE_MS): number {
  const tally = tallies.get(actor);
  return tally && isRunning(tally.since, ms, Date.parse(at)) ? tally.count : 0;
}

/** Whether the event, which has yet to take effect, changes the actor's own details, or changes or proposes something where they are no host. */
export function isMembersEdit(site: Site, event: SiteEvent, actor: AccountId): boolean {
  if (event.type === "AccountDetailsSet" && "account" in event) return event.account === actor;
  const proposedAt = !isEditorEvent(event) && "places" in event ? (event.places[0] ?? ROOT) : undefined;
  const id = isNodeEvent(event) && event.type !== "NodeCreated" ? event.node : proposedAt;
  const node = id === undefined ? undefined : site.nodes.get(id);
  return node !== undefined && !holds({ site, caller: { account: actor } }, "host", node);
}

export function evolvePace(site: Site, event: SiteEvent, by: Authorship): void {
  if (isPost(event)) noteNewMembersPost(site, event, by);
  if (event.type === "Reported") countIn(site.reports, by, DAY_MS);
  else if (isPost(event)) countIn(site.posts, by);
  else if (isMembersEdit(site, event, by.actor)) countIn(site.edits, by);
}

/** Where no post is held, none is approved either. A member is then new until they post again some days after their first. */
function noteNewMembersPost(site: Site, event: SiteEvent, { actor, at }: Authorship): void {
  const account = site.accounts.get(actor);
  if (!account?.isNew) return;
  const firstPostAt = account.firstPostAt ?? (event.type === "NodeCreated" ? at : undefined);
  const isSettled =
    firstPostAt !== undefined && Date.parse(at) - Date.parse(firstPostAt) >= DAYS_AS_NEW * DAY_MS;
  site.accounts.set(actor, { ...account, firstPostAt, lastPostAt: at, isNew: isSettled ? undefined : true });
}

function countIn(tallies: Tallies, by: Authorship, ms = MINUTE_MS): void {
  const count = countLately(tallies, by, ms);
  const since = (count > 0 && tallies.get(by.actor)?.since) || Date.parse(by.at);
  tallies.set(by.actor, { since, count: count + 1 });
}
