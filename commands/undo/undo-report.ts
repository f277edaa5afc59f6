import type { LoggedEvent } from "../../domain/change.ts";
import { nodeOf } from "../../domain/events.ts";
import type { JsonObject } from "../../domain/json.ts";
import { showEvent } from "../../domain/rights/reading-events.ts";
import type { PrepareContext } from "../decision.ts";
import type { UndoConflict, UndoPlan } from "./plan-undo.ts";

const MOST_REVERSALS_LISTED = 500;
const MOST_CONFLICTS_LISTED = 200;

type Undone = {
  readonly change: string;
  readonly position: number;
  readonly type: string;
  readonly node: string | null;
  readonly summary: string;
};

type Conflict = Undone & {
  readonly code: string;
  readonly detail: string;
  readonly field: string | null;
  /** The change that stands in the way, if the caller may read it. */
  readonly laterChange: string | null;
};

export type UndoReport = {
  readonly reversalCount: number;
  readonly conflictCount: number;
  readonly reversals: readonly Undone[];
  readonly conflicts: readonly Conflict[];
};

export async function reportOf(work: PrepareContext, { steps, conflicts }: UndoPlan): Promise<UndoReport> {
  const listed = work.dryRun ? steps.slice(0, MOST_REVERSALS_LISTED) : [];
  return {
    reversalCount: steps.length,
    conflictCount: conflicts.length,
    reversals: await Promise.all(listed.map(({ undoes }) => undone(work, undoes))),
    conflicts: await Promise.all(
      conflicts.slice(0, MOST_CONFLICTS_LISTED).map((conflict) => explained(work, conflict)),
    ),
  };
}

/** What the log keeps with an idempotency key. Sentences are left out, as they can hold a login. */
export function countsOf({ reversalCount, conflictCount }: UndoReport): JsonObject {
  return { reversalCount, conflictCount };
}

async function undone(work: PrepareContext, logged: LoggedEvent): Promise<Undone> {
  const { change, position, event } = logged;
  const isShown = showEvent(work, logged, "observer") !== undefined;
  const summary = await work.history.sentence(work.caller, logged);
  return {
    change,
    position,
    type: isShown ? event.type : "",
    node: (isShown && nodeOf(event)) || null,
    summary,
  };
}

async function explained(work: PrepareContext, conflict: UndoConflict): Promise<Conflict> {
  const { logged, code, detail, field = null } = conflict;
  const later = code === "conflict" ? await laterWork(work, conflict) : undefined;
  const cause = later
    ? ` See change ${later.change}: ${await work.history.sentence(work.caller, later)}.`
    : "";
  return {
    ...(await undone(work, logged)),
    code,
    detail: detail + cause,
    field,
    laterChange: later?.change ?? null,
  };
}

async function laterWork(
  work: PrepareContext,
  { logged, blame, cause, field }: UndoConflict,
): Promise<LoggedEvent | undefined> {
  if (cause) return showEvent(work, cause, "sysop")?.logged;
  const node = blame ?? nodeOf(logged.event);
  if (!node) return undefined;
  const property = field?.startsWith("properties.") ? field.slice("properties.".length) : undefined;
  const isSameKind = field !== undefined && logged.event.type !== "NodeCreated";
  for await (const later of work.history.later(logged.position, {
    node,
    types: isSameKind ? [logged.event.type] : undefined,
  })) {
    const shown = showEvent(work, later, "sysop");
    if (!property || Object.hasOwn((shown?.data.to ?? {}) as object, property)) return shown?.logged;
  }
  return undefined;
}
