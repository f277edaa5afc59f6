import type { Health } from "../resources.ts";
import type { Checkup } from "./vitals.ts";

/** Guests may read this, so it holds no error's text, no name of a stream, host or folder, and no size. */
export function healthOf(checkup: Checkup, position: number, isReady: boolean): Health {
  const { stores, stuckViews, disk, losingEvents } = checkup;
  const warnings: NonNullable<Health["warnings"]> = stuckViews.map((view) => ({
    code: "view-stuck",
    view,
    detail: `The view "${view}" is stuck. An administrator finds its state in /views.`,
  }));
  if (disk?.isNearlyFull) {
    warnings.push({ code: "disk-nearly-full", detail: "The disk of the data folder is nearly full." });
  }
  if (losingEvents) {
    warnings.push({ code: "log-losing-events", detail: `The log's stream ${losingEvents.problem}` });
  }
  const isUp = Object.values(stores).every((state) => state === "ok");
  const status = isUp ? (isReady ? "ok" : "starting") : "unavailable";
  return { status, position, stores, ...(warnings.length > 0 && { warnings }) };
}
