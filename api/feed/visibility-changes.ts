import { type AccessSnapshot, accessAfter, accessBefore } from "../../domain/access-snapshot.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { affectsAccess, isEditorEvent, nodeOf, type SiteEvent } from "../../domain/events.ts";
import { type AccessContext, accessSnapshotOf, maskUnder, principalsOf } from "../../domain/rights/access.ts";
import { carriersOf, tokensGiving } from "../../domain/rights/granting.ts";
import { type Mask, reaches } from "../../domain/rights/levels.ts";
import { accessSnapshotBelow } from "../../domain/rights/looking-back.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isWithin, nodesOf, parentOf } from "../../domain/tree/walk.ts";
import type { PastAccess } from "./past-access.ts";
import { ofOtherMessages } from "./thread-changes.ts";

export interface Watcher extends AccessContext {
  readonly under?: NodeId;
  readonly past: PastAccess;
}

/** What the subscriber could do with a node just before an event, and just after. */
export interface VisibilityChange {
  readonly node: Node;
  readonly was: Mask;
  readonly is: Mask;
  /** The subscriber may have missed something about the node, even though its level is the same. */
  readonly stale?: boolean;
  /** The node needs no notice, since the event or an ancestor's notice covers it. Links to it still need theirs. */
  readonly isImplied?: boolean;
}

export function mayChangeVisibility(event: SiteEvent): boolean {
  return affectsAccess(event, "widens") || affectsAccess(event, "narrows");
}

export function visibilityChangesOf(
  watcher: Watcher,
  logged: LoggedEvent,
  isShown: boolean,
): VisibilityChange[] {
  const { event, position } = logged;
  if (isEditorEvent(event)) return [];
  const at = (when: number): AccessContext => ({ site: watcher.past.siteAt(when), caller: watcher.caller });
  const isAboutGrants = "principal" in event || "group" in event;
  return isAboutGrants
    ? ofGrants(watcher, logged, at(position - 1), at(position))
    : ofPlace(watcher, logged, at(position), isShown);
}

/** A grant has changed, or a membership: every node that carries an affected token. */
function ofGrants(
  watcher: Watcher,
  { event, position }: LoggedEvent,
  before: AccessContext,
  after: AccessContext,
): VisibilityChange[] {
  const { site, caller, past } = watcher;
  const isForMe =
    "principal" in event
      ? principalsOf(before).includes(event.principal)
      : "account" in event && event.account === caller.account;
  if (!isForMe) return [];
  const tokens =
    "principal" in event
      ? [event.token]
      : [...new Set([before, after].flatMap((asker) => tokensGiving(asker, "viewer")))];

  return tokens.flatMap((token) => {
    const carriers = [...carriersOf(site, token), ...nodesOf(site, past.formerCarriers(token, position))];
    return carriers.flatMap((top) => {
      const access = accessSnapshotOf(site, { ...top, token });
      return [top, ...dependents(watcher, top, [])].map((node) => {
        const own = accessSnapshotBelow(site, node, top, access);
        return {
          node,
          was: maskUnder(before, own),
          is: maskUnder(after, own),
          isImplied: node !== top && node.id !== watcher.under,
        };
      });
    });
  });
}

/** A node has moved, got another token or private mark, or gone to or from the trash: that node and its `dependents`. */
function ofPlace(
  watcher: Watcher,
  logged: LoggedEvent,
  then: AccessContext,
  isShown: boolean,
): VisibilityChange[] {
  const { site, under } = watcher;
  const { event } = logged;
  const top = site.nodes.get(nodeOf(event) ?? "");
  const after = accessAfter(logged);
  if (!top || !after) return [];
  const before = accessBefore(logged) ?? after;
  const leaves = event.type === "NodeDeleted" || event.type === "NodeUnlinked";
  const returns = event.type === "NodeRestored";
  const moves = event.type === "NodeMoved";

  /** Outside the watched subtree, the subscriber sees nothing of the node that the event is about. */
  const maskOf = (node: Node, ofTop: AccessSnapshot): Mask => {
    const isOutside =
      node === top && under !== undefined && top.id !== under && !ofTop.ancestors.includes(under);
    return isOutside ? 0 : maskUnder(then, accessSnapshotBelow(site, node, top, ofTop));
  };
  const masksOf = (node: Node): Pick<VisibilityChange, "was" | "is"> => ({
    was: returns ? 0 : maskOf(node, before),
    is: leaves ? 0 : maskOf(node, after),
  });

  const own: VisibilityChange = {
    node: top,
    ...masksOf(top),
    // Today's grants may have kept from it what happened at the old place.
    stale: moves && !reaches(maskUnder(watcher, before), "observer"),
    isImplied: isShown && (leaves || returns),
  };
  const areas = tokensGiving(then, "viewer").flatMap((token) => carriersOf(site, token));
  const below = dependents(watcher, top, areas).map((node): VisibilityChange => {
    const above = masksOf(parentOf(site, node) ?? top);
    const isImplied = node.id !== under && reaches(above.was | above.is, "observer");
    return { node, ...masksOf(node), stale: moves && !isShown, isImplied };
  });
  return [own, ...below, ...ofOtherMessages(watcher, logged, then)];
}

/** The nodes under `top` that may need notices of their own: link targets, the subscriber's areas, and the node it follows. */
function dependents({ site, under }: Watcher, top: Node, areas: readonly Node[]): Node[] {
  if (!site.extents.get(top.id)) return [];
  const candidates = [...areas, ...nodesOf(site, [...site.linksTo.groups(), ...(under ? [under] : [])])];
  return [...new Set(candidates)].filter((node) => node.id !== top.id && isWithin(site, node, top.id));
}
