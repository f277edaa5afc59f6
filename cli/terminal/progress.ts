import { SingleBar } from "cli-progress";
import type { Job } from "../../commands/jobs/job.ts";

/** Work that ends sooner than this shows no bar at all. */
const QUIET_MS = 300;

export type ShowProgress = (label: string, done: number, total?: number) => void;

/** Draws on standard error while the work runs, and only in a terminal. */
export async function withProgress<T>(work: (show: ShowProgress) => Promise<T>): Promise<T> {
  const bar = new SingleBar({ format: "{label} [{bar}] {count}", clearOnComplete: true, barsize: 30 });
  const begun = Date.now();
  let isDrawn = false;
  try {
    return await work((label, done, total) => {
      if (Date.now() - begun < QUIET_MS) return;
      const count = [done, total ?? []]
        .flat()
        .map((number) => number.toLocaleString("en"))
        .join(" of ");
      if (!isDrawn) bar.start(total || 1, 0, { label, count });
      isDrawn = true;
      bar.setTotal(total || 1);
      bar.update(total ? done : 0, { label, count });
    });
  } finally {
    bar.stop();
  }
}

export function showJob(show: ShowProgress): (job: Job) => void {
  return ({ state, done, total }) =>
    state === "checking" ? show("Checking", total) : show("Writing", done, total);
}
