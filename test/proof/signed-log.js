import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { eventually } from "../support/browser.ts";
import { scratchFolder } from "../support/scratch.ts";

export const tlog = (site, path, { token } = site.admin) =>
  fetch(`${site.url}/tlog/${path}`, { headers: token ? { authorization: `Bearer ${token}` } : {} });

/** Waits until the site has signed all that it has, by itself. */
export async function checkpointOf(site) {
  const head = await site.admin.head();
  let note;
  await eventually(async () => {
    note = await (await tlog(site, "checkpoint")).text();
    return Number(note.split("\n")[1]);
  }).toBeGreaterThanOrEqual(head);
  return note;
}

export function saved(text) {
  const path = join(scratchFolder(), "file");
  writeFileSync(path, typeof text === "string" ? text : JSON.stringify(text));
  return path;
}

/** Builds the Go program, and gives a way to run it. Nothing, said aloud, if there is no Go. */
export async function goVerifier() {
  const program = join(scratchFolder(), "verifier");
  try {
    await promisify(execFile)("go", ["build", "-buildvcs=false", "-o", program, "."], {
      cwd: new URL("verifier", import.meta.url),
    });
  } catch (error) {
    if (error.code !== "ENOENT" || process.env.CI) throw error;
    console.warn("SKIPPED: the check of the signed log by Go's packages. Install Go 1.25 or later.");
    return undefined;
  }
  return async (site, ...texts) =>
    Number((await promisify(execFile)(program, [site.url, ...texts.map(saved)])).stdout);
}
