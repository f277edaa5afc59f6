import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { beforeAll, expect, test } from "vitest";
import { atEnd, scratchFolder } from "../support/scratch.ts";

// On the disk, since a folder in memory may forbid running the programs in it.
const home = scratchFolder(tmpdir());
const run = async (command, args, cwd = home) => (await promisify(execFile)(command, args, { cwd })).stdout;

beforeAll(async () => {
  // Packed from a copy, since packing builds, and the other tests are running this checkout's build.
  const copy = scratchFolder();
  for (const part of ["dist", "docs", "README.md", "LICENSE"]) {
    cpSync(part, join(copy, part), { recursive: true });
  }
  const { scripts, ...manifest } = (await import("../../package.json", { with: { type: "json" } })).default;
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  const tarball = (await run("npm", ["pack", "--silent", "--pack-destination", home], copy)).trim();

  writeFileSync(join(home, "package.json"), '{ "type": "module" }');
  await run("npm", ["install", "--ignore-scripts", "--prefer-offline", "--no-audit", `./${tarball}`]);
  // The driver's compiled part is taken from here, which saves compiling it a second time.
  const addon = "node_modules/better-sqlite3/build/Release/better_sqlite3.node";
  cpSync(addon, join(home, addon));
}, 600_000);

test("installed from a tarball, sysop serves the web editor, the public site and an editor's example", async () => {
  const args = [
    "serve",
    "--demo",
    "--port",
    "0",
    "--json",
    "--editor",
    "node_modules/sysop-desk/docs/examples/games",
  ];
  const server = spawn(join(home, "node_modules/.bin/sysop"), args, {
    cwd: home,
    stdio: ["ignore", "pipe", "ignore"],
  });
  atEnd(() => server.kill("SIGKILL"));
  const { url } = JSON.parse(await once(createInterface({ input: server.stdout }), "line"));
  const text = async (path) => (await fetch(url + path)).text();

  const [, script] = /src="(\/assets\/[^"]+\.js)"/.exec(await text("/"));
  expect((await fetch(url + script)).headers.get("content-type")).toContain("javascript");
  expect(await text("/site/Welcome")).toContain("Welcome to the network");
  expect(await text("/api/v1/kinds")).toContain("game-shelf");
});

test("its two exports import, with their types", async () => {
  const program = `
    import { Client, type NodeResource } from "sysop-desk/client";
    import { catalogPages, defineEditor } from "sysop-desk/editor";

    export async function use(client: Client): Promise<NodeResource> {
      await client.change({ type: "RenameNode", node: "/a", name: "b" });
      // @ts-expect-error RenameNode needs a name
      await client.change({ type: "RenameNode", node: "/a" });
      // @ts-expect-error a manifest needs more
      defineEditor({ appId: 300 });
      return client.node("root");
    }
    console.log(typeof new Client().change, catalogPages().length);`;
  writeFileSync(join(home, "program.ts"), program);
  const compilerOptions = { strict: true, module: "nodenext", target: "es2023", types: [] };
  writeFileSync(join(home, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["program.ts"] }));

  await run(resolve("node_modules/.bin/tsc"), ["-p", "."]).catch(({ stdout }) => expect.fail(stdout));

  expect(await run(process.execPath, ["program.js"])).toBe("function 3\n");
});
