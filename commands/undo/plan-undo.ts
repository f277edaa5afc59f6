import { setImmediate } from "node:timers/promises";
import type { LoggedEvent } from "../../domain/change.ts";
import { isEditorEvent, nodeOf } from "../../domain/events.ts";
import { isRefusal } from "../../domain/refusal.ts";
import { showEvent } from "../../domain/rights/reading-events.ts";
import type { Site } from "../../domain/site.ts";
import { CONFLICTS, type Obstacle } from "../../domain/undo/conflicts.ts";
import type { PrepareContext } from "../decision.ts";
import type { Selection } from "../ports/history.ts";
import type { Vault } from "../ports/vault.ts";
import { Rehearsal } from "./rehearsal.ts";
import { Reverser, type UndoStep } from "./reverser.ts";
import { supportingEvents } from "./supporting-events.ts";

const STEPS_BETWEEN_PAUSES = 500;
const OUTSIDE: Obstacle = { code: "forbidden", detail: CONFLICTS.outside };

export interface UndoConflict extends Obstacle {
  readonly logged: LoggedEvent;
}

export interface UndoPlan {
  /** Whether the selection holds anything that the caller may know of. */
  readonly isFound: boolean;
  readonly steps: readonly UndoStep[];
  readonly conflicts: readonly UndoConflict[];
}

/**
 * Takes the selected events back on a draft of the site, newest first, under the caller's own rights.
 * A step can clear the way for one that failed before it, so those are tried again until none gets further.
 */
export async function planUndo(
  context: PrepareContext,
  vault: Vault,
  selection: Selection,
): Promise<UndoPlan> {
  const events: LoggedEvent[] = [];
  for await (const logged of context.history.select(selection)) events.push(logged);
  const reverser = new Reverser(context, vault, new Set(events.map(({ position }) => position)));
  const supporting = supportingEvents(events);
  for (const logged of supporting) reverser.settle(logged);
  const open = new Map<LoggedEvent, readonly Obstacle[]>(
    events.filter((logged) => !supporting.has(logged)).map((logged) => [logged, []]),
  );
  const locks = events.filter(({ event }) => event.type === "NodeLocked");
  let tries = 0;

  async function attempt(logged: LoggedEvent): Promise<void> {
    if (++tries % STEPS_BETWEEN_PAUSES === 0) await setImmediate();
    const isKnown = mayKnow(context, context.site, logged) || mayKnow(context, reverser.search.site, logged);
    // Of an account's work, a sysop undoes the part that lies in their own areas.
    const outcome = isKnown ? await reverser.reverse(logged) : "actor" in selection ? [] : [OUTSIDE];
    if (outcome === "done") open.delete(logged);
    else open.set(logged, outcome);
  }

  /** A lock that was taken first would be lifted last, when it has been in the way of all the rest. */
  async function liftLocks(): Promise<boolean> {
    const before = reverser.steps.length;
    for (const lock of locks) if (open.get(lock)?.length === 0) await attempt(lock);
    return reverser.steps.length > before;
  }

  for (let isWorthARound = true; isWorthARound; ) {
    let stepsAtFirstFailure = Number.POSITIVE_INFINITY;
    for (const logged of open.keys()) {
      await attempt(logged);
      const isLockedOut = open.get(logged)?.some(({ code }) => code === "locked");
      if (isLockedOut && (await liftLocks())) await attempt(logged);
      if (open.has(logged)) stepsAtFirstFailure = Math.min(stepsAtFirstFailure, reverser.steps.length);
    }
    isWorthARound = reverser.steps.length > stepsAtFirstFailure;
  }
  return {
    isFound: events.some((logged) => mayKnow(context, context.site, logged)),
    steps: await withOneDeletionATree(context, vault, reverser.steps),
    conflicts: conflictsIn(open),
  };
}

function mayKnow({ caller }: PrepareContext, site: Site, logged: LoggedEvent): boolean {
  const level = logged.actor === caller.account ? "observer" : "sysop";
  return showEvent({ site, caller }, logged, level) !== undefined;
}

/** Earlier edits of the same field meet the same later work. That is one conflict, not several. */
function conflictsIn(open: ReadonlyMap<LoggedEvent, readonly Obstacle[]>): UndoConflict[] {
  const conflicts = new Map<string, UndoConflict>();
  for (const [logged, obstacles] of open) {
    for (const obstacle of obstacles) {
      const subject = nodeOf(logged.event) ?? logged.position;
      const key = obstacle === OUTSIDE ? "" : `${subject} ${obstacle.field ?? obstacle.detail}`;
      if (!conflicts.has(key)) conflicts.set(key, { ...obstacle, logged });
    }
  }
  return [...conflicts.values()];
}

/** An undone import is one entry in the trash, not thousands, wherever deleting the tops alone will do. */
async function withOneDeletionATree(
  context: PrepareContext,
  vault: Vault,
  steps: UndoStep[],
): Promise<UndoStep[]> {
  const creation = ({ undoes: { event } }: UndoStep) =>
    !isEditorEvent(event) && event.type === "NodeCreated" ? event : undefined;
  const deleted = new Set(steps.map((step) => creation(step)?.node));
  const fewer = steps.filter((step) => !deleted.has(creation(step)?.parent ?? ""));
  if (fewer.length === steps.length) return steps;

  const rehearsal = new Rehearsal(context, vault);
  for (const [index, { step }] of fewer.entries()) {
    if (index % STEPS_BETWEEN_PAUSES === 0) await setImmediate();
    const trial = await rehearsal.try(step);
    if (isRefusal(trial)) return steps;
    trial.keep();
  }
  return fewer;
}
