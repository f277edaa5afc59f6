import { actorOf, type LoggedEvent } from "../../domain/change.ts";
import { isNodeEvent } from "../../domain/events.ts";
import { isRefusal, type Refusal } from "../../domain/refusal.ts";
import { isAlive } from "../../domain/tree/walk.ts";
import { CONFLICTS, type Obstacle } from "../../domain/undo/conflicts.ts";
import { type DecidedField, decidedSince } from "../../domain/undo/decided-field.ts";
import type { JobStep, PrepareContext } from "../decision.ts";
import type { Vault } from "../ports/vault.ts";
import { decidedFieldsOf } from "./decided-fields.ts";
import { Answers } from "./later-work/answers.ts";
import { LaterEvents } from "./later-work/later-events.ts";
import { obstacleInHistory } from "./later-work/obstacles.ts";
import type { Search } from "./later-work/search.ts";
import { Rehearsal } from "./rehearsal.ts";

export interface UndoStep {
  readonly step: JobStep;
  readonly undoes: LoggedEvent;
}

/** Takes single events of a selection back on a rehearsal, and collects the steps. */
export class Reverser {
  readonly steps: UndoStep[] = [];
  readonly search: Search;
  readonly #rehearsal: Rehearsal;

  constructor(context: PrepareContext, vault: Vault, selected: ReadonlySet<number>) {
    this.#rehearsal = new Rehearsal(context, vault);
    const { site } = this.#rehearsal;
    const [later, answers] = [new LaterEvents(context), new Answers(context)];
    this.search = { context, vault, site, movedBack: new Set(), selected, later, answers };
  }

  settle({ event, position }: LoggedEvent, fields = decidedFieldsOf(this.search.context, event)): void {
    for (const decided of fields) this.search.later.settled.add(position, decided);
  }

  /** Gives what is in the way, or "done". With no obstacles, there is nothing to do as things stand so far. */
  async reverse(logged: LoggedEvent): Promise<readonly Obstacle[] | "done"> {
    const { context, site, selected } = this.search;
    const { event, position } = logged;
    const open = await this.#openFields(logged);
    // An undo and what it took back cancel each other.
    if (open.size === 0 || selected.has(logged.undoes ?? 0)) return "done";

    const fields = new Map(Array.from(open, ([{ field }, decision]) => [field, decision]));
    const undoing = { site, kinds: context.kinds, caller: context.caller.account, position, fields };
    const reversal = context.descriptorOf(event).reverse(event, undoing);
    const obstacles = (reversal.obstacles ?? []).map((one) => ({
      ...one,
      cause: fields.get(one.field ?? ""),
    }));
    const free = [...open.keys()].filter(
      ({ field }) => !obstacles.some((one) => (one.field ?? field) === field),
    );
    const trial = reversal.step && (await this.#rehearsal.try(reversal.step));
    if (!reversal.step || !trial || (!isRefusal(trial) && trial.isIdle)) {
      if (obstacles.length > 0 || this.#mayYetChange(logged, open)) return obstacles;
      this.settle(logged, free);
      return "done";
    }

    const overruled = [...open].find(([decided, by]) => by && !decided.isSeparable);
    const obstacle = overruled
      ? { ...decidedSince(overruled[0]), cause: overruled[1] }
      : await obstacleInHistory(this.search, logged);
    if (obstacle || isRefusal(trial)) return [...obstacles, obstacle ?? obstacleOf(trial as Refusal)];
    trial.keep();
    if (isNodeEvent(event) && event.type === "NodeMoved") this.search.movedBack.add(event.node);
    this.steps.push({ step: reversal.step, undoes: logged });
    this.settle(logged, free);
    return obstacles.length > 0 ? obstacles : "done";
  }

  /** The event's fields that no undo has dealt with, each with the newest later decision that outranks it. */
  async #openFields(logged: LoggedEvent): Promise<Map<DecidedField, LoggedEvent | undefined>> {
    const { context, later, selected } = this.search;
    const open = new Map<DecidedField, LoggedEvent | undefined>();
    for (const decided of decidedFieldsOf(context, logged.event)) {
      if (later.settled.has(logged.position, decided)) continue;
      const standing = await later.on(decided, logged);
      if (standing.some(({ undoes }) => undoes === logged.position)) continue;
      const outranks = (one: LoggedEvent): boolean =>
        actorOf(one) !== actorOf(logged) || selected.has(one.position) || decided.onlyHistoryTells === true;
      open.set(decided, decided.field ? standing.find(outranks) : undefined);
    }
    return open;
  }

  /** A later event of the selection is still in force, or may be what has put the node in the trash. */
  #mayYetChange({ event }: LoggedEvent, open: ReadonlyMap<DecidedField, LoggedEvent | undefined>): boolean {
    const { site, selected } = this.search;
    const node = isNodeEvent(event) ? site.nodes.get(event.node) : undefined;
    return (node && !isAlive(site, node)) || [...open.values()].some((by) => by && selected.has(by.position));
  }
}

function obstacleOf({ code, detail }: Refusal): Obstacle {
  return code === "not-found" ? { code: "conflict", detail: CONFLICTS.unreachable } : { code, detail };
}
