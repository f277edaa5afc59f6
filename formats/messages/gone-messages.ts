import { CompactMap } from "../../commands/compact-map/compact-map.ts";
import { exportedAs, originHasher } from "../../commands/former-members/imported-authors.ts";
import { accessAfter } from "../../domain/access-snapshot.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { isErasedPerson, writerOf } from "../../domain/people/whose-words.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Site } from "../../domain/site.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isAlive, nodesOf, parentOf, walkUp } from "../../domain/tree/walk.ts";
import { placingsOf } from "../../projections/history/placings.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Destination, ImportTask } from "../importer.ts";

const loaded = new WeakMap<ImportTask, Promise<GoneMessages>>();

/** Knows the messages and pages that an import must not bring back, because somebody decided that they should go. */
export class GoneMessages {
  readonly #task: ImportTask;
  readonly #originOf: (messageId: string) => string;
  /** The messages that have an origin, by that and their number among those that share it. */
  readonly #byOrigin: CompactMap;

  /** It goes through all the site's nodes, so all who ask during one pass of an import share one. */
  static load(task: ImportTask): Promise<GoneMessages> {
    const gone = loaded.get(task) ?? GoneMessages.#read(task);
    loaded.set(task, gone);
    return gone;
  }

  static async #read(task: ImportTask): Promise<GoneMessages> {
    const { site, vault } = task.reading;
    const byOrigin = new CompactMap();
    for (const [id, { origin }] of site.nodes.entries()) {
      if (origin) byOrigin.set(`${origin} ${idsWith(byOrigin, origin).length}`, id);
      await yieldIfBusy();
    }
    return new GoneMessages(task, await originHasher(vault), byOrigin);
  }

  private constructor(task: ImportTask, originOf: (messageId: string) => string, byOrigin: CompactMap) {
    this.#task = task;
    this.#originOf = originOf;
    this.#byOrigin = byOrigin;
  }

  /** For a message that is not on the board now. */
  async has(board: Destination, messageId: string): Promise<boolean> {
    for (const earlier of this.#copiesOf(messageId)) {
      if (this.#staysOutEverywhere(earlier) || (await this.#wasTakenFrom(board, earlier))) return true;
    }
    return false;
  }

  /** Whether it was erased or purged, and so comes back in no place. */
  hasForGood(id: string): boolean {
    return this.#copiesOf(id).some((earlier) => this.#staysOutEverywhere(earlier));
  }

  #copiesOf(id: string): Node[] {
    const { site } = this.#task.reading;
    const original = exportedAs(site, id);
    const imported = nodesOf(site, this.#byOrigin.isEmpty ? [] : idsWith(this.#byOrigin, this.#originOf(id)));
    return original ? [original, ...imported] : imported;
  }

  #staysOutEverywhere(earlier: Node): boolean {
    const { reading } = this.#task;
    const { site } = reading;
    if (isErasedPerson(site, writerOf(earlier))) return true;
    // One sysop's purge must not keep a message out of another's area, nor be known there.
    const wasSingledOut = earlier.status === "purged" && parentOf(site, earlier)?.status !== "purged";
    return wasSingledOut && !isUndone(site, earlier) && holds(reading, "sysop", earlier);
  }

  async #wasTakenFrom(board: Destination, earlier: Node): Promise<boolean> {
    const { reading, into } = this.#task;
    const { site } = reading;
    if (!into.node || isUndone(site, earlier)) return false;

    const placings = await placingsOf(reading, earlier.id);
    if (placings.some((placing) => placeOf(placing)[0] === board.node?.id)) return true;
    // A file may hold whole boards, and one of them may have been deleted or taken into a private area.
    const top = into.node.id;
    const hasLeft = (ancestors: readonly NodeId[]): boolean =>
      !isAlive(site, earlier) ||
      walkUp(site, earlier, (step) => step.private && !ancestors.includes(step.id)) !== undefined;
    return placings.map(placeOf).some((ancestors) => ancestors.includes(top) && hasLeft(ancestors));
  }
}

function isUndone(site: Site, node: Node): boolean {
  return walkUp(site, node, (step) => step.undone) !== undefined;
}

/** The ancestors that an event gave its node, nearest first. */
function placeOf(placing: LoggedEvent): readonly NodeId[] {
  return accessAfter(placing)?.ancestors ?? [];
}

function idsWith(byOrigin: CompactMap, origin: string): NodeId[] {
  const ids: NodeId[] = [];
  for (let id = byOrigin.get(`${origin} 0`); id; id = byOrigin.get(`${origin} ${ids.length}`)) ids.push(id);
  return ids;
}
