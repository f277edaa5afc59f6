// Joins the command's two thousand modules into a few files, since Node takes over a second to load them
// one by one. It replaces the two entries that tsc wrote.
import { build } from "vite";

await build({
  configFile: false,
  logLevel: "warn",
  // These look for files at run time: compiled parts, optional add-ons, and a thread's script.
  ssr: { noExternal: true, external: ["better-sqlite3", "mongodb", "pino", "sharp"] },
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist",
    emptyOutDir: false,
    license: { fileName: "bundle/LICENSES.md" },
    rolldownOptions: {
      // Bundled together, a third-party editor and the server share one copy of each module.
      input: { "cli/main": "cli/main.ts", "editors/index": "editors/index.ts" },
      output: { chunkFileNames: "bundle/[name].js", comments: false, topLevelVar: false },
    },
  },
});
