import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { beforeAll, expect, test } from "vitest";
import { folder, set } from "../support/commands.js";
import { runSysop, serve } from "../support/process.js";
import { atEnd, scratchFolder } from "../support/scratch.ts";
import { Session } from "../support/session.js";
import { startSite } from "../support/site.ts";

let site;

beforeAll(async () => {
  site = await startSite({ args: ["--demo"] });
});

async function failure(stores, ...args) {
  const { code, stderr } = await runSysop(stores, args);
  return [code, ...stderr.trimEnd().split("\n")];
}

test("the demo has sign-ins for its roles, with the rights that they are named for", async () => {
  const levels = {};
  for (const { login, password } of site.signIns) {
    const session = await site.signIn(login, password);
    levels[login] = [
      (await session.get("/go/movies")).level,
      await session.outcomeOfGet("/nodes", { path: "/Staff Room" }),
    ];
  }
  expect(levels).toEqual({
    "movies-sysop": ["sysop", "ok"],
    "movies-host": ["host", "not-found"],
    member: ["user", "not-found"],
    regular: ["user", "not-found"],
    newcomer: ["user", "not-found"],
  });

  const head = await site.admin.head();
  await site.restart();
  expect([site.signIns, await site.admin.head()]).toEqual([[], head]);
});

test("without SYSOP_ADMIN_PASSWORD, a random one is printed once on standard error", async () => {
  const server = await serve({ data: scratchFolder() }, { env: { SYSOP_ADMIN_PASSWORD: "" } });
  atEnd(server.stop);

  const [, password] = /Sign in as admin with the password (\S+)\n$/.exec(server.stderr());
  expect((await Session.signIn(server, "admin", password)).id).toBe("1");
});

test("tree and audit print for people, and users' text cannot steer the terminal", async () => {
  await site.admin.ok("POST", "/changes", {
    json: {
      commands: [
        folder("/Odd"),
        folder("/Odd/\u202eevil"),
        folder("/Odd/\u202eevil/Deep"),
        set("/Odd", { description: "x" }),
      ],
      reason: "\u001b[2Jgone",
    },
  });

  expect((await site.sysop("tree", "/Odd", "--depth", "1")).stdout).toMatch(
    /^\/Odd\n {2}\\u202eevil {2}\(folder 1-1-\d+\)\n$/,
  );
  expect((await site.sysop("audit", "--last", "1")).stdout).toContain(
    'admin: Created the folder Odd in /, and 3 more ("\\u001b[2Jgone")',
  );
  expect((await site.sysop("tree", "/Odd", "--json")).json.items.map(({ name }) => name)).toEqual([
    "\u202eevil",
    "Deep",
  ]);
});

test("a port in use gets one clear line, and founds nothing", async () => {
  const { port } = new URL(site.url);
  const stores = { data: scratchFolder() };

  expect(await failure(stores, "serve", "--port", port)).toEqual([
    1,
    `sysop: Port ${port} on 127.0.0.1 is in use. Stop what is using it, or choose another with --port.`,
  ]);
  expect(await failure(stores, "tree")).toEqual([1, expect.stringContaining("There is no site")]);
});

test("a data folder that cannot be written, or is from a newer format, gets one clear line", async () => {
  const file = join(scratchFolder(), "a file");
  writeFileSync(file, "");
  expect(await failure({ data: join(file, "data") }, "serve")).toEqual([
    1,
    expect.stringContaining("Check that the data folder can be written to"),
  ]);

  const data = scratchFolder();
  new Database(join(data, "log.db")).exec("PRAGMA user_version = 99").close();
  expect(await failure({ data }, "serve")).toEqual([
    1,
    expect.stringContaining("log.db has format 99, and this Sysop Desk reads up to 1. Upgrade it."),
  ]);
});

test("a log without its vault is not served", async () => {
  const data = scratchFolder();
  await (await serve({ data })).stop();
  rmSync(join(data, "vault.db"));

  expect(await failure({ data }, "serve")).toEqual([1, expect.stringContaining("the vault is empty")]);
});

test("where there is no site, a command says so and makes no files", async () => {
  const data = join(scratchFolder(), "none");
  for (const command of ["tree", "verify"]) {
    expect(await failure({ data }, command)).toEqual([
      1,
      `sysop: There is no site in ${data}. "sysop serve" founds one.`,
    ]);
  }
  expect(existsSync(data)).toBe(false);
});

test.each([
  ["explode"],
  ["tree", "--depth", "deep"],
  ["serve", "--limit", "nothing=1"],
  ["verify", "--anchor", "12"],
  ["import"],
])("wrong usage exits 2: %s", async (...args) => {
  expect((await site.sysop(...args)).code).toBe(2);
});
