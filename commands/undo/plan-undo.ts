import { setImmediate } from "node:timers/promises";
import type { LoggedEvent } from "../../domain/change.ts";
import { isEditorEvent, nodeOf } from "../../domain/events.ts";
import { isRefusal, type Refusal } from "../../domain/refusal.ts";
import { showEvent } from "../../domain/rights/reading-events.ts";
import { commitDraft, draftOf, type Site } from "../../domain/site.ts";
import type { NodeId } from "../../domain/tree/node.ts";
import type { Groundwork, JobStep } from "../decision.ts";
import type { Selection } from "../ports/history.ts";
import type { Vault } from "../ports/vault.ts";
import { prepareSteps } from "../prepare.ts";
import { ChangeDraft } from "../writer/change-draft.ts";
import { obstacleInHistory } from "./later-work.ts";
import { type Obstacle, type Reversal, reversalOf } from "./reversal.ts";

const STEPS_BETWEEN_PAUSES = 500;

export interface UndoStep extends JobStep {
  readonly undoes: LoggedEvent;
}

export interface UndoConflict extends Obstacle {
  readonly logged: LoggedEvent;
}

export interface UndoPlan {
  /** Whether the selection holds anything that the caller may know of. */
  readonly isFound: boolean;
  readonly steps: readonly UndoStep[];
  readonly conflicts: readonly UndoConflict[];
}

/** Takes the selected events back on a draft of the site, newest first, under the caller's own rights. */
export async function planUndo(work: Groundwork, vault: Vault, selection: Selection): Promise<UndoPlan> {
  const rehearsal = new Rehearsal(work, vault);
  const steps: UndoStep[] = [];
  const conflicts = new Map<string, UndoConflict>();
  const selected = new Set<number>();
  let isFound = false;

  for await (const change of byChange(work.history.select(selection))) {
    const isMeans = meansIn(change);
    for (const logged of change) {
      selected.add(logged.position);
      const level = logged.actor === work.caller.account ? "observer" : "sysop";
      const mayKnow = showEvent(work, logged, level) !== undefined;
      isFound ||= mayKnow;
      // Of an operator's work, a sysop undoes the part that lies in their own areas.
      if (isMeans(logged) || (!mayKnow && "actor" in selection)) continue;
      const reversal = mayKnow ? await checkedReversal(rehearsal, logged, selected) : OUT_OF_REACH;
      const refusal = reversal.step && (await rehearsal.take(reversal.step));
      if (reversal.step && !refusal) steps.push({ ...reversal.step, undoes: logged });

      const obstacles = [...(reversal.obstacles ?? []), ...(refusal ? [obstacleOf(refusal)] : [])];
      for (const obstacle of obstacles) {
        // Earlier edits of the same field meet the same later work. That is one conflict, not several.
        const key = mayKnow
          ? `${nodeOf(logged.event) ?? logged.position} ${obstacle.field ?? obstacle.detail}`
          : "";
        if (!conflicts.has(key)) conflicts.set(key, { ...obstacle, logged });
      }
    }
  }
  return {
    isFound,
    steps: await withOneDeletionATree(work, vault, steps),
    conflicts: [...conflicts.values()],
  };
}

const OUT_OF_REACH: Reversal = {
  obstacles: [{ code: "forbidden", detail: "Part of it lies outside the areas where you are a sysop." }],
};

function obstacleOf({ code, detail }: Refusal): Obstacle {
  return code === "not-found"
    ? { code: "conflict", detail: "It is in the trash now, or out of your reach." }
    : { code, detail };
}

class Rehearsal {
  readonly site: Site;
  readonly work: Groundwork;
  readonly vault: Vault;
  #taken = 0;

  constructor(work: Groundwork, vault: Vault) {
    this.site = draftOf(work.site);
    this.work = work;
    this.vault = vault;
  }

  async take(step: JobStep): Promise<Refusal | undefined> {
    if (++this.#taken % STEPS_BETWEEN_PAUSES === 0) await setImmediate();
    const prepared = await prepareSteps({ ...this.work, site: this.site }, this.vault, [step]);
    if (isRefusal(prepared)) return prepared;
    const draft = new ChangeDraft(this.site, this.work, {
      caller: this.work.caller,
      now: new Date().toISOString(),
    });
    const refusal = prepared[0] && draft.run(prepared[0]);
    if (!refusal) commitDraft(draft.context.site);
    return refusal;
  }
}

async function checkedReversal(
  { site, work, vault }: Rehearsal,
  logged: LoggedEvent,
  selected: ReadonlySet<number>,
): Promise<Reversal> {
  const reversal = reversalOf({ site, actual: work.site, rules: work }, logged);
  const obstacle = reversal.step && (await obstacleInHistory({ work, vault, site, selected }, logged));
  return obstacle ? { obstacles: [obstacle] } : reversal;
}

async function* byChange(events: AsyncIterable<LoggedEvent>): AsyncGenerator<LoggedEvent[]> {
  let change: LoggedEvent[] = [];
  for await (const logged of events) {
    if (change[0] && change[0].change !== logged.change) {
      yield change;
      change = [];
    }
    change.push(logged);
  }
  if (change.length > 0) yield change;
}

/**
 * Events that only served a creation or a restore in the same change: the grant on a new private
 * board, or the move and the rename with which something left the trash. Deleting the node undoes them too.
 */
function meansIn(change: readonly LoggedEvent[]): (logged: LoggedEvent) => boolean {
  const born = new Set(
    change.flatMap(({ event }) => (event.type === "NodeCreated" && "token" in event && nodeOf(event)) || []),
  );
  const served = new Set<number>();
  let restored: NodeId | undefined;
  for (const { event, position, stamp } of change) {
    const isForRestore =
      restored !== undefined && (nodeOf(event) === restored || stamp?.trail.includes(restored));
    if (event.type === "Granted" && born.has(nodeOf(event) ?? "")) served.add(position);
    if (isForRestore && ["NodeMoved", "NodeRenamed", "PropertiesSet"].includes(event.type)) {
      served.add(position);
    } else restored = event.type === "NodeRestored" ? nodeOf(event) : undefined;
  }
  return ({ position }) => served.has(position);
}

/** An undone import is one entry in the trash, not thousands, wherever deleting the tops alone will do. */
async function withOneDeletionATree(work: Groundwork, vault: Vault, steps: UndoStep[]): Promise<UndoStep[]> {
  const creation = ({ undoes: { event } }: UndoStep) =>
    !isEditorEvent(event) && event.type === "NodeCreated" ? event : undefined;
  const deleted = new Set(steps.map((step) => creation(step)?.node));
  const fewer = steps.filter((step) => !deleted.has(creation(step)?.parent ?? ""));
  if (fewer.length === steps.length) return steps;

  const rehearsal = new Rehearsal(work, vault);
  for (const step of fewer) if (await rehearsal.take(step)) return steps;
  return fewer;
}
