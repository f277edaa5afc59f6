import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const endings = [];

/** Runs when the test file is done, the latest first. */
export function atEnd(ending) {
  endings.push(ending);
}

export async function runEndings() {
  for (const ending of endings.splice(0).reverse()) await ending();
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "sysop-test-"));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
