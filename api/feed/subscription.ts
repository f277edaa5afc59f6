import type { Caller } from "../../domain/accounts.ts";
import { CORE_EVENT_TYPES, NOTICE_TYPES } from "../../domain/events.ts";
import { excerpt, invalid, Refused } from "../../domain/refusal.ts";
import { type AccessContext, holds } from "../../domain/rights/access.ts";
import { type NodeId, ROOT } from "../../domain/tree/node.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { Desk } from "../desk.ts";

export interface Subscription {
  readonly caller: Caller;
  readonly under?: NodeId;
  readonly types?: readonly string[];
  /** The subscriber began at position 0 and holds nothing yet, so it gets no `NodeLeft` for events up to here. */
  readonly emptyUntil?: number;
}

/** Checks a subscriber's filters, and names what is wrong with them. */
export function subscriptionOf(
  desk: Desk,
  asker: AccessContext,
  filters: { readonly under?: string; readonly types?: readonly string[] },
  { isResumed = false } = {},
): Subscription {
  for (const type of filters.types ?? []) checkEventType(desk, type, NOTICE_TYPES);
  const { under: name = ROOT } = filters;
  const isKept = filters.under === undefined || (isResumed && mayGoOnFollowing(asker, name));
  const under = isKept ? name : openNode(asker, name).id;
  return { caller: asker.caller, under: under === ROOT ? undefined : under, types: filters.types };
}

/** A node that was deleted while its subscriber was away cannot be opened, but its events can still be followed. */
function mayGoOnFollowing(asker: AccessContext, id: string): boolean {
  const node = asker.site.nodes.get(id);
  return node !== undefined && node.target === undefined && holds(asker, "observer", node);
}

export function checkEventType(
  { editors }: Pick<Desk, "editors">,
  type: string,
  others: readonly string[] = [],
): void {
  const known = [
    ...CORE_EVENT_TYPES,
    ...others,
    ...editors.all.flatMap(({ events = {} }) => Object.keys(events)),
  ];
  if (known.includes(type)) return;
  throw new Refused(invalid("type", `${excerpt(type)} is no event type. There are: ${known.join(", ")}.`));
}
