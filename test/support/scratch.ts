import { mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { scratchRoot } from "./scratch-root.js";

const endings = [];

/** Runs when the test file is done, the latest first. */
export function atEnd(ending) {
  endings.push(ending);
}

export async function runEndings() {
  for (const ending of endings.splice(0).reverse()) await ending();
}

export function scratchFolder(root = scratchRoot()) {
  const folder = mkdtempSync(join(root, "sysop-test-"));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
