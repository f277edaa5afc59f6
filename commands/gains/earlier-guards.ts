import { accessAfter } from "../../domain/access-snapshot.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { accessSnapshotOf } from "../../domain/rights/access.ts";
import type { Guard } from "../../domain/rights/gains.ts";
import {
  accessSnapshotBelow,
  GRANT_EVENT_TYPES,
  withAccessTakenBack,
} from "../../domain/rights/looking-back.ts";
import type { Site } from "../../domain/site.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { nearestRemovedAncestor } from "../../domain/tree/walk.ts";
import type { History } from "../ports/history.ts";

const DELETIONS = ["NodeDeleted", "NodeUnlinked"];

/**
 * What guarded each node when it could last be read. For one in the trash that is the moment of its
 * deletion: to put it back among the same readers widens nothing, but anybody let in since then gains it.
 */
export class EarlierGuards {
  readonly #site: Site;
  readonly #history: History;
  readonly #deletions = new Map<NodeId, LoggedEvent | undefined>();
  /** By the number of events that were taken back. */
  readonly #sites = new Map<number, Site>();
  #aboutGrants: LoggedEvent[] | undefined;

  constructor(site: Site, history: History) {
    this.#site = site;
    this.#history = history;
  }

  async of(node: Node): Promise<Guard> {
    const site = this.#site;
    const removed = nearestRemovedAncestor(site, node);
    if (!removed) return { site, access: accessSnapshotOf(site, node) };
    const deletion = await this.#deletionOf(removed.id);
    const then = deletion && accessAfter(deletion);
    if (!then) return { site, access: { ancestors: [], tokens: [], managerTokens: [] } };
    return {
      site: await this.#siteAt(deletion.position),
      access: accessSnapshotBelow(site, node, removed, then),
    };
  }

  async #deletionOf(node: NodeId): Promise<LoggedEvent | undefined> {
    if (this.#deletions.has(node)) return this.#deletions.get(node);
    for await (const latest of this.#history.later(0, { node, types: DELETIONS })) {
      this.#deletions.set(node, latest);
      return latest;
    }
    return undefined;
  }

  async #siteAt(position: number): Promise<Site> {
    if (!this.#aboutGrants) {
      this.#aboutGrants = [];
      for await (const logged of this.#history.later(0, { types: GRANT_EVENT_TYPES }))
        this.#aboutGrants.push(logged);
    }
    const since = this.#aboutGrants.filter((logged) => logged.position > position);
    const site = this.#sites.get(since.length) ?? withAccessTakenBack(this.#site, since);
    this.#sites.set(since.length, site);
    return site;
  }
}
