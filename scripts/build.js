// Builds the server with tsc, and the web editor and the public site's files with Vite, into dist/.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });
// Standard output stays clean, since `npm pack --json` runs this too.
const run = (...words) => execFileSync(process.execPath, words, { stdio: ["ignore", 2, 2] });
run("node_modules/typescript/bin/tsc", "-p", "tsconfig.json");
for (const root of ["web", "web/site"]) {
  run("node_modules/vite/bin/vite.js", "build", root, "--logLevel", "warn");
}
chmodSync("dist/cli/main.js", 0o755);
writeFileSync("dist/.built", "");
