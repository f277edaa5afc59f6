import type { LoggedEvent, Stamp } from "../../domain/change.ts";
import { type CoreEvent, isEditorEvent, nodeOf, type SiteEvent } from "../../domain/events.ts";
import {
  type Asker,
  holds,
  maskUnder,
  maySee,
  principalsOf,
  stampOf,
  stampOfLine,
} from "../../domain/rights/access.ts";
import { carriersOf, tokensGiving } from "../../domain/rights/granting.ts";
import { levelOf, type Mask, reaches } from "../../domain/rights/levels.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isAlive, isWithin, lineage, nodesOf } from "../../domain/tree/walk.ts";
import type { PastAccess } from "./past-access.ts";

/**
 * Says that a subscriber's sight of a node, and so of all under it, has changed in a way that the
 * events open to it do not tell. In sight is what it may follow: `observer` and above.
 */
export interface Notice {
  readonly type: "NodeEntered" | "NodeLeft";
  readonly node: NodeId;
}

export interface Watcher extends Asker {
  readonly under?: NodeId;
  readonly past: PastAccess;
}

/** What the subscriber could do with a node just before an event, and just after. */
interface Shift {
  readonly node: Node;
  readonly was: Mask;
  readonly is: Mask;
  /** It may have missed something about the node, even though its level is the same. */
  readonly stale?: boolean;
}

const SHIFTS_SIGHT: ReadonlySet<string> = new Set([
  "NodeMoved",
  "TokenSet",
  "NodeDeleted",
  "NodeUnlinked",
  "NodeRestored",
  "Granted",
  "Revoked",
  "MemberAdded",
  "MemberRemoved",
] satisfies CoreEvent["type"][]);

export function mayShiftSight({ type }: SiteEvent): boolean {
  return SHIFTS_SIGHT.has(type);
}

/** `isShown`: whether the subscriber gets the event itself. */
export function noticesOf(watcher: Watcher, logged: LoggedEvent, isShown: boolean): Notice[] {
  const { event } = logged;
  if (isEditorEvent(event)) return [];
  const then = (position: number): Asker => ({ site: watcher.past.siteAt(position), caller: watcher.caller });
  const [before, after] = [then(logged.position - 1), then(logged.position)];
  const shifts =
    "principal" in event || "group" in event
      ? ofGrants(watcher, logged, before, after)
      : ofPlace(watcher, logged, after, isShown);

  const notices = new Map<NodeId, Notice>();
  for (const shift of shifts) {
    for (const notice of [...noticeOfNode(watcher, shift), ...noticesOfLinks(watcher, shift)])
      notices.set(notice.node, notice);
  }
  return [...notices.values()].filter(({ node }) => isWatched(watcher, node, logged));
}

function noticeOfNode(watcher: Watcher, { node, was, is, stale }: Shift): Notice[] {
  const [saw, sees] = [reaches(was, "observer"), reaches(is, "observer")];
  if ((!saw && !sees) || (levelOf(was) === levelOf(is) && !stale)) return [];
  if (sees && maySee(watcher, node) && holds(watcher, "observer", node))
    return [{ type: "NodeEntered", node: node.id }];
  return saw ? [{ type: "NodeLeft", node: node.id }] : [];
}

/** A link shows only while its target does. */
function noticesOfLinks(watcher: Watcher, { node, was, is, stale }: Shift): Notice[] {
  if (reaches(was, "viewer") === reaches(is, "viewer") && !(stale && is)) return [];
  const links = nodesOf(watcher.site, watcher.site.linksTo.in(node.id).keys());
  return links.flatMap((link): Notice[] => {
    if (!isAlive(watcher.site, link) || !holds(watcher, "observer", link)) return [];
    if (is && maySee(watcher, link)) return [{ type: "NodeEntered", node: link.id }];
    // To a sysop of its place the link stays in sight, as a placeholder.
    return was ? [{ type: maySee(watcher, link) ? "NodeEntered" : "NodeLeft", node: link.id }] : [];
  });
}

/** A row has changed, or a membership: every node that carries an affected token. */
function ofGrants(watcher: Watcher, { event, position }: LoggedEvent, before: Asker, after: Asker): Shift[] {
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
      const stamp = stampOf(site, { ...top, token });
      return [top, ...dependents(watcher, top, [])].map((node) => {
        const own = stampBelow(watcher, node, top, stamp);
        return { node, was: maskUnder(before, own), is: maskUnder(after, own) };
      });
    });
  });
}

/** A node has moved, been guarded anew, or gone to or from the trash: it, and what hangs on it. */
function ofPlace(
  watcher: Watcher,
  { event, stamp, before = stamp }: LoggedEvent,
  then: Asker,
  isShown: boolean,
): Shift[] {
  const top = watcher.site.nodes.get(nodeOf(event) ?? "");
  if (!top || !stamp || !before) return [];
  const leaves = event.type === "NodeDeleted" || event.type === "NodeUnlinked";
  const returns = event.type === "NodeRestored";
  const areas = tokensGiving(then, "viewer").flatMap((token) => carriersOf(watcher.site, token));
  const inside = ({ trail }: Stamp, node: Node): boolean =>
    !watcher.under || node.id === watcher.under || trail.includes(watcher.under) || node !== top;

  return [top, ...dependents(watcher, top, areas)].flatMap((node): Shift[] => {
    const [old, own] = [stampBelow(watcher, node, top, before), stampBelow(watcher, node, top, stamp)];
    const was = returns || !inside(old, node) ? 0 : maskUnder(then, old);
    const is = leaves || !inside(own, node) ? 0 : maskUnder(then, own);
    // The event speaks for its own node, but not for the links to it.
    if ((leaves || returns) && isShown && node === top) return [{ node, was: was & 1, is: is & 1 }];
    // Today's grants may have kept from it what happened at the old place.
    return [
      {
        node,
        was,
        is,
        stale:
          event.type === "NodeMoved" &&
          (node !== top ? !isShown : !reaches(maskUnder(watcher, old), "observer")),
      },
    ];
  });
}

/** The nodes under `top` whose fate a subscriber cannot work out from `top`'s: link targets, and its own areas. */
function dependents({ site, under }: Watcher, top: Node, areas: readonly Node[]): Node[] {
  if (!site.extents.get(top.id)) return [];
  const candidates = [...areas, ...nodesOf(site, [...site.linksTo.groups(), ...(under ? [under] : [])])];
  return [...new Set(candidates)].filter((node) => node.id !== top.id && isWithin(site, node, top.id));
}

/** The stamp of a node under `top`, given the stamp that `top` had. */
function stampBelow({ site }: Asker, node: Node, top: Node, ofTop: Stamp): Stamp {
  const line = lineage(site, node);
  const between = line.slice(
    0,
    line.findIndex(({ id }) => id === top.id),
  );
  const { trail, near, far } = stampOfLine(between);
  const isCut = between.some((step) => step.private);
  return {
    trail: [...trail, ...ofTop.trail],
    near: isCut ? near : [...near, ...ofTop.near],
    far: [...far, ...(isCut ? ofTop.near : []), ...ofTop.far],
  };
}

function isWatched({ site, under }: Watcher, id: NodeId, { event, stamp, before }: LoggedEvent): boolean {
  const node = site.nodes.get(id);
  if (!under || (node && isWithin(site, node, under))) return true;
  return id === nodeOf(event) && [stamp, before].some((side) => side?.trail.includes(under));
}
