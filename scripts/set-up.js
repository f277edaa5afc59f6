// Installs and builds, each only if it is missing or out of date.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  console.error("Installing. SQLite's driver may take a few minutes to compile.");
  run("npm ci --include=dev");
}
run("npm run --silent prepare");
