// `npm run dev`: serves the demo from the sources, and follows every change to them.
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build, createServer } from "vite";
import { forwardTo } from "./forward.js";
import { restartableServer } from "./restartable-server.js";
import { watchServerCode } from "./watch-server-code.js";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

const server = restartableServer(".dev/dist/cli/main.js", ".dev/data");
const vite = await createServer({
  root: "web",
  cacheDir: "../.dev/vite",
  clearScreen: false,
  plugins: [forwardTo(server)],
  // Browsers share cookies between ports, so another name than `npm start`'s keeps the sign-ins apart.
  server: { host: "localhost", port: Number(process.env.SYSOP_PORT || 5173), strictPort: true },
});
// The port comes first, so that a second `npm run dev` fails before it touches the first one's build.
await vite.listen();
const reloadSite = () => vite.ws.send("site-changed");

// With a package.json of its own, this build finds its own worker threads and not those in dist/.
rmSync(".dev/dist", { recursive: true, force: true });
mkdirSync(".dev/dist", { recursive: true });
copyFileSync("package.json", ".dev/package.json");

const siteAssets = await build({
  root: "web/site",
  logLevel: "warn",
  build: { outDir: "../../.dev/dist/site-assets", emptyOutDir: false, watch: {} },
});
const hasSiteAssets = new Promise((resolve) => {
  siteAssets.on("event", ({ code }) => {
    if (code !== "END") return;
    resolve();
    reloadSite();
  });
});

console.log("Compiling the server.");
const compiler = watchServerCode(".dev/dist", async () => {
  // The server reads the site's icons only once.
  await hasSiteAssets;
  if (!(await server.restart())) return;
  console.log(`Sysop Desk is at ${vite.resolvedUrls.local[0]}`);
  reloadSite();
});

// Vite ends this process on SIGTERM by itself, so the children are ended on the way out, whatever the cause.
process.on("exit", () => {
  compiler.kill();
  server.kill();
});
for (const signal of ["SIGINT", "SIGHUP"]) process.on(signal, () => process.exit());
