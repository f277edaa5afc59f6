import type { Authorship } from "../../domain/change.ts";
import type { SiteEvent } from "../../domain/events.ts";
import { evolve } from "../../domain/evolve.ts";
import type { Site } from "../../domain/site.ts";
import type { Rules } from "../decision.ts";

/** The whole fold: the core's, then each editor's. Deciding and replaying both come through here. */
export function applyEvent(site: Site, rules: Rules, event: SiteEvent, by: Authorship): void {
  evolve(site, event, by);
  for (const extension of rules.extensions) extension.fold?.(site, event, by);
}
