import { readFileSync } from "node:fs";
import { build } from "vite";

/**
 * Node cannot load TypeScript into a worker thread, and dist/ may be missing or stale. So each quick run
 * bundles the threads' sources afresh, and the condition `from-source` in package.json leads to the bundles.
 */
export default async function bundleThreads() {
  const { imports } = JSON.parse(readFileSync("package.json", "utf8"));
  const sources = Object.values(imports).map((thread) =>
    thread.default.replace(/^\.\/dist\/(.*)\.js$/, "$1.ts"),
  );
  await build({
    configFile: false,
    logLevel: "warn",
    build: { ssr: true, outDir: ".threads", emptyOutDir: false, rolldownOptions: { input: sources } },
  });
}
