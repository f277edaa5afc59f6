import type { ViewStatus } from "../../projections/resources.ts";

/** Longer than any one call to a store may take. */
const STUCK_MS = 30_000;

/** A view is stuck if it has failed, or if it or its rebuild has had work to do and has not moved. */
export class StuckViews {
  #waiting = new Map<string, { readonly position: number; readonly since: number }>();

  /** Gives their names. A view that hangs shows only if this is called again and again. */
  look(views: readonly ViewStatus[], now: number): string[] {
    const before = this.#waiting;
    this.#waiting = new Map();
    const standsStill = (key: string, position: number | undefined, head: number): boolean => {
      if (position === undefined || position >= head) return false;
      const earlier = before.get(key);
      const since = earlier?.position === position ? earlier.since : now;
      this.#waiting.set(key, { position, since });
      return now - since >= STUCK_MS;
    };
    const isStuck = ({ name, position, lag, rebuilt, state }: ViewStatus): boolean => {
      const isLiveStuck = standsStill(`live ${name}`, position, position + lag);
      const isRebuildStuck = standsStill(`rebuild ${name}`, rebuilt, position + lag);
      return isLiveStuck || isRebuildStuck || state === "failed";
    };
    return views.filter(isStuck).map(({ name }) => name);
  }
}
