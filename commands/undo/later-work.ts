import type { LoggedEvent } from "../../domain/change.ts";
import { isEditorEvent, type SiteEvent } from "../../domain/events.ts";
import { sameJson } from "../../domain/json.ts";
import type { Site } from "../../domain/site.ts";
import { appIdOf } from "../../domain/tree/node.ts";
import type { Groundwork } from "../decision.ts";
import type { Later } from "../ports/history.ts";
import { isErased, type Vault } from "../ports/vault.ts";
import type { Obstacle } from "./reversal.ts";

interface Search {
  readonly work: Groundwork;
  readonly vault: Vault;
  /** The site with the later events of the selection taken back. */
  readonly site: Site;
  /** The positions of those events. */
  readonly selected: ReadonlySet<number>;
}

/** What stands in the way of reversing an event, and does not show in the values that it changed. */
export async function obstacleInHistory(
  { work, vault, site, selected }: Search,
  logged: LoggedEvent,
): Promise<Obstacle | undefined> {
  const { event, position, actor } = logged;
  if (isEditorEvent(event)) return undefined;

  async function find(
    detail: string,
    filter: Later,
    counts: (later: LoggedEvent) => boolean,
  ): Promise<Obstacle | undefined> {
    for await (const later of work.history.later(position, filter)) {
      if (!selected.has(later.position) && counts(later)) return { code: "conflict", detail, cause: later };
    }
    return undefined;
  }
  const isOthers = (later: LoggedEvent): boolean => later.actor !== actor;

  switch (event.type) {
    case "NodeCreated": {
      const types = work.eventTypesOf(appIdOf(event.node));
      return types.length > 0
        ? find("Other people have used it since.", { node: event.node, types }, isOthers)
        : undefined;
    }
    case "NodeRestored":
      return find("Somebody else has worked in it since.", { under: event.node }, isOthers);
    case "TokenSet": {
      const { token } = event.to;
      const stillHolds = (later: SiteEvent): boolean =>
        "principal" in later &&
        later.token === token &&
        site.grants.in(token).get(later.principal) !== undefined;
      if (token === null || token === event.from.token) return undefined;
      return find("Rights have been granted on its token since.", { types: ["Granted"] }, (later) =>
        stillHolds(later.event),
      );
    }
    case "AccountDisabled":
    case "AccountEnabled":
    case "MemberAdded":
    case "MemberRemoved": {
      // The same decision, made again by somebody else, is theirs now.
      const isRepeat = (later: LoggedEvent): boolean => isOthers(later) && sameJson(later.event, event);
      return find("Somebody else has decided the same since.", { types: [event.type] }, isRepeat);
    }
    case "ContentSet": {
      const old = event.from && (await vault.describe([event.from.id])).get(event.from.id);
      const isGone = event.from !== null && (!old || isErased(old));
      return isGone ? { code: "irreversible", detail: "Its old content has been erased." } : undefined;
    }
    default:
      return undefined;
  }
}
