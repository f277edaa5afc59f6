import { existsSync } from "node:fs";
import { join } from "node:path";

/** The path of one of the outside sample files, or nothing, said aloud, if they are not at hand. */
export function sample(name) {
  const path = process.env.SYSOP_SAMPLES && join(process.env.SYSOP_SAMPLES, name);
  if (path && existsSync(path)) return path;
  if (process.env.SYSOP_SAMPLES) throw new Error(`SYSOP_SAMPLES is set, but ${path} is not there.`);
  console.warn(`SKIPPED: the tests on the sample ${name}. Set SYSOP_SAMPLES to the folder that holds it.`);
  return undefined;
}
