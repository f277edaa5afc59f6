// Compiles and bundles the server, the web editor and the public site's files into dist/.
// With --if-stale, only if a source has changed since. npm runs that for every `npx sysop` in a
// checkout, which must not pull the build from under a running server.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";

const SOURCES = [
  "domain",
  "commands",
  "editors",
  "projections",
  "stores",
  "formats",
  "api",
  "site",
  "client",
  "web",
  "cli",
];

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file));
const built = changedAt("dist/.built");
const isStale = ["package-lock.json", ...SOURCES.flatMap(filesIn)].some((file) => changedAt(file) > built);
if (process.argv.includes("--if-stale") && !isStale) process.exit();

// Standard output stays clean, since `npm pack --json` runs this too.
console.error("Building.");
const run = (...words) => execFileSync(process.execPath, words, { stdio: ["ignore", 2, 2] });
rmSync("dist", { recursive: true, force: true });
run("node_modules/typescript/bin/tsc", "-p", "tsconfig.json");
run("scripts/bundle.js");
for (const root of ["web", "web/site"]) {
  run("node_modules/vite/bin/vite.js", "build", root, "--logLevel", "warn");
}
mkdirSync("dist/web-gzip");
for (const name of readdirSync("dist/web/assets")) {
  writeFileSync(`dist/web-gzip/${name}`, gzipSync(readFileSync(`dist/web/assets/${name}`), { level: 9 }));
}
chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/.built", "");
