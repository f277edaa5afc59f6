import { CORE_EVENT_TYPES } from "../../domain/events.ts";
import { excerpt, invalid, Refused } from "../../domain/refusal.ts";
import type { Asker } from "../../domain/rights/access.ts";
import { ROOT } from "../../domain/tree/node.ts";
import { openNode } from "../../projections/reading/reading.ts";
import type { Desk } from "../desk.ts";
import type { Subscription } from "./feed.ts";

/** Checks a subscriber's filters, and names what is wrong with them. */
export function subscriptionOf(
  { editors }: Desk,
  asker: Asker,
  filters: { readonly under?: string; readonly types?: readonly string[] },
): Subscription {
  const known = [
    ...CORE_EVENT_TYPES,
    "NodeEntered",
    "NodeLeft",
    ...editors.all.flatMap(({ events = {} }) => Object.keys(events)),
  ];
  const unknown = filters.types?.find((type) => !known.includes(type));
  if (unknown !== undefined) {
    throw new Refused(
      invalid("type", `${excerpt(unknown)} is no event type. There are: ${known.join(", ")}.`),
    );
  }
  const under = filters.under === undefined ? ROOT : openNode(asker, filters.under).id;
  return { caller: asker.caller, under: under === ROOT ? undefined : under, types: filters.types };
}
