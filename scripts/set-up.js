// Installs and builds, each only if it is missing or out of date.
// `npm run dev` passes --no-build, since it has a build of its own.
import { execSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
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
