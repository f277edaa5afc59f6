// Installs and builds, each only if it is missing or out of date.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const SOURCES = ["domain", "commands", "editors", "projections", "stores", "formats", "api", "web", "cli"];

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file));

function run(what, command) {
  console.error(what);
  execSync(command, { stdio: ["ignore", 2, 2] });
}

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  run("Installing. SQLite's driver may take a minute or two to compile.", "npm ci --include=dev");
}
const built = changedAt("dist/.built");
if (SOURCES.flatMap(filesIn).some((file) => changedAt(file) > built)) {
  run("Building.", "npm run --silent build");
}
