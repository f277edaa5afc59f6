import { CompactMap } from "../../commands/compact-map/compact-map.ts";
import { exportedAs, originHasher } from "../../commands/former-members/imported-authors.ts";
import { accessAfter } from "../../domain/access-snapshot.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { isErasedPerson, writerOf } from "../../domain/people/whose-words.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { isAlive, nodesOf, parentOf, walkUp } from "../../domain/tree/walk.ts";
import { placingsOf } from "../../projections/history/placings.ts";
import { yieldIfBusy } from "../../projections/reading/yield-if-busy.ts";
import type { Destination, ImportTask } from "../importer.ts";

/** Knows the messages that an import must not bring back, because somebody decided that they should go. */
export class GoneMessages {
  readonly #task: ImportTask;
  readonly #originOf: (messageId: string) => string;
  /** The messages that have an origin, by that and their number among those that share it. */
  readonly #byOrigin: CompactMap;

  static async load(task: ImportTask): Promise<GoneMessages> {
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
    const original = exportedAs(this.#task.reading.site, messageId);
    const ids = this.#byOrigin.isEmpty ? [] : idsWith(this.#byOrigin, this.#originOf(messageId));
    const imported = nodesOf(this.#task.reading.site, ids);
    for (const earlier of original ? [original, ...imported] : imported) {
      if (await this.#staysAway(board, earlier)) return true;
    }
    return false;
  }

  async #staysAway(board: Destination, earlier: Node): Promise<boolean> {
    const { reading, into } = this.#task;
    const { site } = reading;
    if (isErasedPerson(site, writerOf(earlier))) return true;
    if (walkUp(site, earlier, (step) => step.undone)) return false;
    // One sysop's purge must not keep a message out of another's area, nor be known there.
    const wasSingledOut = earlier.status === "purged" && parentOf(site, earlier)?.status !== "purged";
    if (wasSingledOut && holds(reading, "sysop", earlier)) return true;
    if (!into.node) return false;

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

/** The ancestors that an event gave its node, nearest first. */
function placeOf(placing: LoggedEvent): readonly NodeId[] {
  return accessAfter(placing)?.ancestors ?? [];
}

function idsWith(byOrigin: CompactMap, origin: string): NodeId[] {
  const ids: NodeId[] = [];
  for (let id = byOrigin.get(`${origin} 0`); id; id = byOrigin.get(`${origin} ${ids.length}`)) ids.push(id);
  return ids;
}
