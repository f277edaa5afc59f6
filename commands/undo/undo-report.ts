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

export async function reportOf(context: PrepareContext, { steps, conflicts }: UndoPlan): Promise<UndoReport> {
  const listed = context.dryRun ? steps.slice(0, MOST_REVERSALS_LISTED) : [];
  return {
    reversalCount: steps.length,
    conflictCount: conflicts.length,
    reversals: await Promise.all(listed.map(({ undoes }) => undone(context, undoes))),
    conflicts: await Promise.all(
      conflicts.slice(0, MOST_CONFLICTS_LISTED).map((conflict) => explained(context, conflict)),
    ),
  };
}

/** What the log keeps with an idempotency key. Sentences are left out, as they can hold a login. */
export function countsOf({ reversalCount, conflictCount }: UndoReport): JsonObject {
  return { reversalCount, conflictCount };
}

async function undone(context: PrepareContext, logged: LoggedEvent): Promise<Undone> {
  const { change, position, event } = logged;
  const isShown = showEvent(context, logged, "observer") !== undefined;
  const summary = await context.history.sentence(context.caller, logged);
  return {
    change,
    position,
    type: isShown ? event.type : "",
    node: (isShown && nodeOf(event)) || null,
    summary,
  };
}

async function explained(context: PrepareContext, conflict: UndoConflict): Promise<Conflict> {
  const { logged, code, detail, field = null } = conflict;
  const later = code === "conflict" ? await laterWork(context, conflict) : undefined;
  const cause = later
    ? ` See change ${later.change}: ${await context.history.sentence(context.caller, later)}.`
    : "";
  return {
    ...(await undone(context, logged)),
    code,
    detail: detail + cause,
    field,
    laterChange: later?.change ?? null,
  };
}

async function laterWork(
  context: PrepareContext,
  { logged, blame, cause, field }: UndoConflict,
): Promise<LoggedEvent | undefined> {
  if (cause) return showEvent(context, cause, "sysop")?.logged;
  const node = blame ?? nodeOf(logged.event);
  if (!node) return undefined;
  const property = field?.startsWith("properties.") ? field.slice("properties.".length) : undefined;
  const isSameKind = field !== undefined && logged.event.type !== "NodeCreated";
  for await (const later of context.history.later(logged.position, {
    node,
    types: isSameKind ? [logged.event.type] : undefined,
  })) {
    const shown = showEvent(context, later, "sysop");
    if (!property || Object.hasOwn((shown?.data.to ?? {}) as object, property)) return shown?.logged;
  }
  return undefined;
}
