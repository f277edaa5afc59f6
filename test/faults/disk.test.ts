import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readFileSync, statSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";
import { beforeAll, expect, test } from "vitest";
import { folder, page, set } from "../support/commands.js";
import { makeEveryEvent } from "../support/edits/every-event.js";
import { eventually } from "../support/eventually.ts";
import { runSysop } from "../support/process.js";
import { PASSWORD, startSite } from "../support/site.ts";

const hasPrlimit = spawnSync("prlimit", ["--version"]).status === 0;
if (!hasPrlimit && !process.env.CI) console.warn("SKIPPED: the full-disk test, which needs Linux's prlimit.");

let site;
let admin;
const fileOf = (name) => join(site.stores.data, name);

beforeAll(async () => {
  site = await startSite();
  admin = site.admin;
  await makeEveryEvent(admin, PASSWORD);
});

function scribble(name, share, length = 20_000) {
  const file = openSync(fileOf(name), "r+");
  writeSync(
    file,
    Buffer.alloc(length, 0x5a),
    0,
    length,
    Math.floor((statSync(fileOf(name)).size * share) / 8192) * 8192,
  );
  closeSync(file);
}

test.runIf(hasPrlimit || process.env.CI)(
  "when no write succeeds, changes are refused and reads go on; then it recovers",
  async () => {
    const tree = await admin.walk();
    const limitFiles = (size) => execFileSync("prlimit", ["--pid", String(site.pid), `--fsize=${size}:`]);

    limitFiles(1);
    expect([
      await admin.outcome(folder("/Lost")),
      await admin.outcome(page("/Lost", { body: "Text" })),
    ]).toEqual(["unavailable", "unavailable"]);
    expect((await admin.send("POST", "/content", { body: "A file" })).status).toBe(503);
    expect(await admin.walk()).toEqual(tree);

    limitFiles("unlimited");
    expect(await admin.outcome(folder("/Lost"))).toBe("ok");
    expect((await site.sysop("verify", "--json")).json.findings).toEqual([]);
  },
);

test("when the view store fails after an append, writes go on, a retry is not doubled, and the view catches up", async () => {
  const blocker = new Database(fileOf("views.db"));
  blocker.exec(
    "CREATE TRIGGER broken BEFORE UPDATE ON generations BEGIN SELECT RAISE(FAIL, 'out of order'); END",
  );
  const request = {
    json: { commands: [{ type: "Say", room: "/Club/Lobby", text: "Once" }] },
    headers: { "Idempotency-Key": "once" },
  };

  const first = await admin.ok("POST", "/changes", request);
  expect(await admin.outcomeOfGet("/rooms/%2FClub%2FLobby/lines")).toBe("unavailable");
  expect((await admin.get("/views")).items.find(({ name }) => name === "rooms").state).toBe("failed");
  expect(await admin.ok("POST", "/changes", request)).toEqual(first);

  blocker.exec("DROP TRIGGER broken").close();
  await eventually(async () =>
    (await admin.all("/rooms/%2FClub%2FLobby/lines")).map(({ text }) => text),
  ).toEqual(["Anybody here?", "Once"]);
});

test.each([
  ["its header", 0, 20_000],
  ["its tables", 0.2, 400_000],
])("views.db with damage in %s is rebuilt by itself", async (_, share, length) => {
  const before = [await admin.walk(), await admin.all("/audit")];

  await site.restart({ meanwhile: () => scribble("views.db", share, length) });

  await eventually(async () => [await admin.walk(), await admin.all("/audit")]).toEqual(before);
});

test("a large site starts from a snapshot, which holds no vault text, and does without a damaged one", async () => {
  for (let round = 0; round < 3; round += 1) {
    await admin.change(
      ...Array.from({ length: 7000 }, (_, index) => set("/Lost", { description: `Take ${round} ${index}` })),
    );
  }
  await eventually(() => admin.outcomeOfGet("/nodes/root")).toBe("ok");
  const member = await site.signIn("member");
  const probe = async () => [
    await member.walk(),
    await admin.all("/tokens"),
    await admin.all("/accounts"),
    (
      await admin.send("POST", "/changes", {
        json: { commands: [{ type: "Say", room: "/Club/Lobby", text: "Once" }] },
        headers: { "Idempotency-Key": "once" },
      })
    ).body,
    (
      await admin.send("POST", "/changes", {
        json: {
          commands: [{ type: "Say", room: "/Club/Lobby", text: "Next" }, folder("/Next")],
          dryRun: true,
        },
      })
    ).body.results,
    await admin.outcome(folder("/CLUB")),
  ];
  const before = await probe();

  await site.restart();
  expect(readFileSync(fileOf("snapshot"), "latin1")).not.toMatch(/Anybody|Welcome|Administrator/);
  expect(await probe()).toEqual(before);

  const rename = () =>
    writeFileSync(
      fileOf("snapshot"),
      readFileSync(fileOf("snapshot"), "latin1").replace('"Club"', '"Clue"'),
      "latin1",
    );
  await site.restart({ meanwhile: rename });
  expect(await probe()).toEqual(before);
}, 400_000);

test("damage in the part of the log that a snapshot covers still stops the server, naming the position", async () => {
  await site.stop();
  expect(existsSync(fileOf("snapshot"))).toBe(true);
  scribble("log.db", 0.1, 8192);

  const { code, stderr } = await runSysop(site.stores, ["serve", "--port", "0"]);

  const { position } = (await site.sysop("verify", "--json")).json;
  expect(position).toBeGreaterThan(1000);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`The log is damaged at position ${position}:`)]);
}, 400_000);
