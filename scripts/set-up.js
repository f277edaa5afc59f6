// Installs and builds, each only if it is missing or out of date.
// `npm run dev` passes --no-build, since it has a build of its own.
import { execSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

/** SQLite's driver is native code, and loads only in the version of Node that it was installed with. */
function isInstalledForAnotherNode() {
  try {
    const Database = createRequire(import.meta.url)("better-sqlite3");
    new Database(":memory:").close();
    return false;
  } catch (error) {
    return error.code === "ERR_DLOPEN_FAILED";
  }
}

const isStale = changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json");
if (isStale || isInstalledForAnotherNode()) {
  console.error("Installing.");
  if (process.versions.node.startsWith("20.")) {
    console.error(
      "SQLite's driver has no ready build for Node 20, so it is compiled now, which takes a few minutes.",
      `Node ${readFileSync(".nvmrc", "utf8").trim()} avoids this wait.`,
    );
  }
  run("npm ci --include=dev");
}
if (!process.argv.includes("--no-build")) run("npm run --silent prepare");
