import { exportedAs, originHasher } from "../../commands/former-members/imported-authors.ts";
import type { LoggedEvent } from "../../domain/change.ts";
import { isErasedPerson, writerOf } from "../../domain/people/whose-words.ts";
import { holds } from "../../domain/rights/access.ts";
import type { Node, NodeId } from "../../domain/tree/node.ts";
import { climb, isAlive, parentOf } from "../../domain/tree/walk.ts";
import { placingsOf } from "../../projections/history/placings.ts";
import { breathe } from "../../projections/reading/breathe.ts";
import { append } from "../append.ts";
import type { Destination, ImportTask } from "../importer.ts";

/** Knows the messages that an import must not bring back, because somebody decided that they should go. */
export class GoneMessages {
  readonly #task: ImportTask;
  readonly #originOf: (messageId: string) => string;
  readonly #byOrigin: ReadonlyMap<string, readonly Node[]>;

  static async load(task: ImportTask): Promise<GoneMessages> {
    const { site, vault } = task.reading;
    const byOrigin = new Map<string, Node[]>();
    for (const node of site.nodes.values()) {
      if (!node.origin) continue;
      append(byOrigin, node.origin, node);
      await breathe();
    }
    return new GoneMessages(task, await originHasher(vault), byOrigin);
  }

  private constructor(
    task: ImportTask,
    originOf: (messageId: string) => string,
    byOrigin: ReadonlyMap<string, readonly Node[]>,
  ) {
    this.#task = task;
    this.#originOf = originOf;
    this.#byOrigin = byOrigin;
  }

  /** For a message that is not on the board now. */
  async has(board: Destination, messageId: string): Promise<boolean> {
    const original = exportedAs(this.#task.reading.site, messageId);
    const imported = this.#byOrigin.get(this.#originOf(messageId)) ?? [];
    for (const earlier of original ? [original, ...imported] : imported) {
      if (await this.#staysAway(board, earlier)) return true;
    }
    return false;
  }

  async #staysAway(board: Destination, earlier: Node): Promise<boolean> {
    const { reading, into } = this.#task;
    const { site } = reading;
    if (isErasedPerson(site, writerOf(earlier))) return true;
    if (climb(site, earlier, (step) => step.undone)) return false;
    // One sysop's purge must not keep a message out of another's area, nor be known there.
    const wasSingledOut = earlier.status === "purged" && parentOf(site, earlier)?.status !== "purged";
    if (wasSingledOut && holds(reading, "sysop", earlier)) return true;
    if (!into.node) return false;

    const placings = await placingsOf(reading, earlier.id);
    if (placings.some((placing) => placeOf(placing)[0] === board.node?.id)) return true;
    // A file may hold whole boards, and one of them may have been deleted or taken into a private area.
    const top = into.node.id;
    const hasLeft = (trail: readonly NodeId[]): boolean =>
      !isAlive(site, earlier) ||
      climb(site, earlier, (step) => step.private && !trail.includes(step.id)) !== undefined;
    return placings.map(placeOf).some((trail) => trail.includes(top) && hasLeft(trail));
  }
}

/** The ancestors that an event gave its node, nearest first. */
function placeOf({ stamp }: LoggedEvent): readonly NodeId[] {
  return stamp?.trail ?? [];
}
